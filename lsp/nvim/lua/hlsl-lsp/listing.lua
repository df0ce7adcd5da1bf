-- Shows instructions in a scratch window. A preview follows the cursor.
local client = require('hlsl-lsp.client')

local M = {}

local kinds = { 'dxil', 'spirv', 'dxbc', 'fixes', 'dxc', 'fxc' }
local costly = { fixes = true, dxc = true, fxc = true }

---@type integer?
local scratch
---@type string? The kind of preview that follows the cursor; '' is the target's own.
local followed
-- Answers can arrive out of order, and only the latest question counts.
local asked = 0

---@return boolean
local function visible()
  return scratch ~= nil and vim.fn.bufwinid(scratch) ~= -1
end

local function open_window()
  local source = vim.api.nvim_get_current_win()
  vim.cmd('botright vertical split')
  if not (scratch and vim.api.nvim_buf_is_loaded(scratch)) then
    scratch = vim.api.nvim_create_buf(false, true)
    vim.api.nvim_buf_set_name(scratch, 'hlsl-lsp://listing')
    vim.keymap.set('n', 'q', '<Cmd>close<CR>', { buffer = scratch })
  end
  vim.api.nvim_win_set_buf(0, scratch)
  vim.cmd('setlocal bufhidden=wipe nomodeline wrap linebreak breakindent breakindentopt=shift:4 nonumber norelativenumber nospell')
  vim.api.nvim_set_current_win(source)
end

---@param listing { text: string, language: string }
local function write(listing)
  local options = vim.bo[scratch]
  options.modifiable = true
  vim.api.nvim_buf_set_lines(scratch, 0, -1, false, vim.split(listing.text, '\n', { plain = true, trimempty = true }))
  options.modifiable = false
  if options.filetype ~= listing.language then
    options.filetype = listing.language
  end
end

---@param kind string
---@return table
local function at_cursor(kind)
  local attached = client.attached(vim.api.nvim_get_current_buf())
  local params = vim.lsp.util.make_position_params(0, attached and attached.offset_encoding or 'utf-16')
  params.kind = kind
  return params
end

---@param buffer integer
---@param params table The parameters of hlsl-lsp/listing.
function M.show(buffer, params)
  local kind = params.kind or ''
  asked = asked + 1
  client.request(buffer, 'hlsl-lsp/listing', params, function(listing)
    if not listing then
      client.tell(('there is no %s on this line'):format(kind == 'fixes' and 'quick-fix for a texture operation' or 'texture operation'))
      return
    end
    followed = not costly[kind] and kind or nil
    if not visible() then
      open_window()
    end
    write(listing)
  end, client.warn)
end

function M.follow()
  local buffer, kind = vim.api.nvim_get_current_buf(), followed
  if not (kind and visible() and client.attached(buffer)) then
    return
  end
  asked = asked + 1
  local question = asked
  client.request(buffer, 'hlsl-lsp/listing', at_cursor(kind), function(listing)
    if listing and question == asked and followed == kind and visible() then
      write(listing)
    end
  end)
end

---@param command { args: string }
function M.command(command)
  M.show(vim.api.nvim_get_current_buf(), at_cursor(vim.trim(command.args)))
end

---@param typed string
---@return string[]
function M.complete(typed)
  return vim.tbl_filter(function(kind)
    return vim.startswith(kind, typed)
  end, kinds)
end

return M
