-- The picks that outlast Neovim. They are in its data folder, not in a file of the project.
local M = {}

---@alias hlsl-lsp.Pick table<string, string>

---@return string
local function path()
  return vim.fn.stdpath('data') .. '/hlsl-lsp-picks.json'
end

--- The file is read each time, since several editors may share it. One that cannot be read holds no pick.
---@return table<string, hlsl-lsp.Pick> picks By URI.
local function read()
  local ok, picks = pcall(function()
    return vim.fn.json_decode(vim.fn.readfile(path()))
  end)
  return ok and type(picks) == 'table' and picks or {}
end

---@param uri string
---@return hlsl-lsp.Pick?
function M.get(uri)
  local pick = read()[uri]
  return type(pick) == 'table' and pick or nil
end

---@param uri string
---@param pick hlsl-lsp.Pick? nil forgets it.
function M.set(uri, pick)
  local picks = read()
  if not vim.deep_equal(picks[uri], pick) then
    picks[uri] = pick
    vim.fn.mkdir(vim.fn.fnamemodify(path(), ':h'), 'p')
    vim.fn.writefile({ next(picks) and vim.fn.json_encode(picks) or '{}' }, path())
  end
end

return M
