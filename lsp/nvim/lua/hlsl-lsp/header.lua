-- A header that C++ and shaders share stays with the C++ tools. The user can have one buffer read as HLSL, and switch it back.
local client = require('hlsl-lsp.client')

local M = {}

function M.switch()
  local buffer = vim.api.nvim_get_current_buf()
  local own = vim.b.hlsl_lsp_own_filetype
  if vim.bo.filetype ~= 'hlsl' then
    vim.b.hlsl_lsp_own_filetype = vim.bo.filetype
    vim.bo.filetype = 'hlsl'
  elseif own then
    local attached = client.attached(buffer)
    if attached then
      vim.lsp.buf_detach_client(buffer, attached.id)
    end
    vim.b.hlsl_lsp_own_filetype, vim.b.hlsl_lsp_target = nil, nil
    vim.bo.filetype = own
  else
    client.tell('this buffer is HLSL already')
  end
end

return M
