-- Shows and picks what a buffer is compiled for.
local client = require('hlsl-lsp.client')
local listing = require('hlsl-lsp.listing')

local M = {}

local fields = { 'stage', 'model', 'backend', 'variant', 'includer' }
local origins = { inferred = 'inferred', configuration = 'from shadertoolsconfig.json', comment = 'from a target comment', flags = 'from the setting flags' }
local automatic = 'auto'
local command_timeout, completion_timeout = 30000, 1000

---@param target table The parameters of hlsl-lsp/targetChanged.
function M.changed(_, target)
  local buffer = client.buffer_of(target.uri)
  if buffer then
    vim.api.nvim_buf_set_var(buffer, 'hlsl_lsp_target', target.label)
    vim.cmd('redrawstatus!')
    listing.follow()
  end
end

--- The server announces only changes, and a file that is closed and opened at once may have none.
---@param buffer integer
function M.ask(buffer)
  if not vim.api.nvim_buf_is_loaded(buffer) then
    return
  end
  client.request(buffer, 'hlsl-lsp/target', { textDocument = { uri = vim.uri_from_bufnr(buffer) } }, function(target)
    if target and vim.api.nvim_buf_is_loaded(buffer) and not vim.b[buffer].hlsl_lsp_target then
      M.changed(nil, target)
    end
  end)
end

--- Includers are URIs to the server, and paths to the user.
---@param field string
---@param value string
---@return string
local function shown(field, value)
  return field == 'includer' and value ~= '' and vim.fn.fnamemodify(vim.uri_to_fname(value), ':.') or value
end

---@param target table
---@return string
local function describe(target)
  local origin = target.readFrom and 'from ' .. target.readFrom or origins[target.origin] or target.origin
  local lines = { ('%s (%s)'):format(target.label, origin) }
  for _, entry in ipairs(target.entryPoints) do
    local reason = entry.inferredFrom ~= '' and '; stage inferred from ' .. entry.inferredFrom or ''
    table.insert(lines, ('  %s: %s, model %s%s'):format(entry.name, entry.stage, entry.model, reason))
  end
  for _, field in ipairs({ 'engine', 'variant', 'includer' }) do
    if target[field] ~= '' then
      table.insert(lines, ('  %s: %s'):format(field, shown(field, target[field])))
    end
  end
  for _, field in ipairs(fields) do
    if target.picked[field] then
      table.insert(lines, ('  picked: %s=%s'):format(field, shown(field, target.picked[field])))
    end
  end
  return table.concat(lines, '\n')
end

--- This waits, because answers can overtake each other, and two picks in a row would then apply in the wrong order.
---@param buffer integer
---@param timeout integer
---@return table? target
---@return string? failure
local function fetch(buffer, timeout)
  local target, failure
  client.request(buffer, 'hlsl-lsp/target', { textDocument = { uri = vim.uri_from_bufnr(buffer) } }, function(result)
    target, failure = result, not result and 'this buffer holds no shader' or nil
  end, function(message)
    failure = message
  end)
  vim.wait(timeout, function()
    return target ~= nil or failure ~= nil
  end, 5)
  return target, failure or 'the server has not answered'
end

--- Every word that the command takes for a target, and the value that the server knows it by.
---@param target table
---@return string[] words
---@return table<string, { field: string, value: string }> meanings
local function words_for(target)
  local words, meanings = {}, {}
  for _, field in ipairs(fields) do
    local values = target.choices[field .. 's']
    for _, value in ipairs(#values > 0 and vim.list_extend({ '' }, values) or {}) do
      local word = field .. '=' .. (value == '' and automatic or shown(field, value))
      table.insert(words, word)
      meanings[word] = { field = field, value = value }
    end
  end
  return words, meanings
end

---@param command { fargs: string[] }
function M.command(command)
  local buffer = vim.api.nvim_get_current_buf()
  -- With no arguments, Neovim 0.7 passes one that is empty.
  local given = vim.tbl_filter(function(word)
    return word ~= ''
  end, command.fargs)
  local target, failure = fetch(buffer, command_timeout)
  if not target then
    return client.warn(failure)
  elseif #given == 0 then
    return client.tell(describe(target))
  end
  local words, meanings = words_for(target)
  local pick = { uri = target.uri }
  for _, word in ipairs(given) do
    local meaning = meanings[word]
    if not meaning then
      local near = vim.tbl_filter(function(known)
        return meanings[known].field == word:match('^[^=]*')
      end, words)
      local advice = #near > 0 and table.concat(near, ', ') or 'FIELD=VALUE, where FIELD is ' .. table.concat(fields, ', ')
      return client.warn(("'%s' is not a choice for this file; use %s"):format(word, advice))
    end
    pick[meaning.field] = meaning.value
  end
  client.request(buffer, 'workspace/executeCommand', { command = 'hlsl-lsp.setTarget', arguments = { pick } }, function() end, client.warn)
end

---@param typed string
---@return string[]
function M.complete(typed)
  local target = fetch(vim.api.nvim_get_current_buf(), completion_timeout)
  local escaped = vim.tbl_map(function(word)
    return vim.fn.escape(word, ' \\')
  end, target and words_for(target) or {})
  return vim.tbl_filter(function(word)
    return vim.startswith(word, typed)
  end, escaped)
end

return M
