-- Offers the debugger to nvim-dap.
local client = require('hlsl-lsp.client')
local render = require('hlsl-lsp.render')

local M = {}

--- It is nil if nvim-dap is not installed.
---@return table?
function M.register()
  local is_installed, dap = pcall(require, 'dap')
  if not is_installed then
    return nil
  end
  dap.adapters[client.name] = dap.adapters[client.name] or { type = 'executable', command = client.cmd[1], args = { 'debug' } }
  for _, filetype in ipairs({ 'hlsl', 'shaderlab' }) do
    dap.configurations[filetype] = dap.configurations[filetype] or {
      {
        type = client.name,
        request = 'launch',
        name = 'Debug a pixel',
        program = '${file}',
        stopOnEntry = true,
        args = function()
          return render.args[vim.api.nvim_get_current_buf()] or {}
        end,
      },
    }
  end
  return dap
end

---@param uri string
---@param name string
function M.debug_test(uri, name)
  local dap = M.register()
  if not dap then
    return client.warn('debugging needs the plugin nvim-dap')
  end
  dap.run({ type = client.name, request = 'launch', name = name, program = vim.uri_to_fname(uri), test = name, stopOnEntry = true })
end

return M
