-- The Neovim client of hlsl-lsp. docs/editors.md describes it.
local client = require('hlsl-lsp.client')
local debugger = require('hlsl-lsp.debugger')
local filetypes = require('hlsl-lsp.filetypes')
local header = require('hlsl-lsp.header')
local inactive = require('hlsl-lsp.inactive')
local listing = require('hlsl-lsp.listing')
local render = require('hlsl-lsp.render')
local target = require('hlsl-lsp.target')
local tests = require('hlsl-lsp.tests')

local M = {}

---@class hlsl-lsp.Options
---@field cmd? string[] The server's command line. The default is { 'hlsl-lsp', 'serve' }.
---@field settings? table The server's settings, such as { hover = { previews = 'current' } }.
---@field capabilities? table As in |vim.lsp.ClientConfig|.
---@field on_attach? fun(client: table, buffer: integer)

---@param options? hlsl-lsp.Options
function M.setup(options)
  options = options or {}
  local group = vim.api.nvim_create_augroup('hlsl-lsp', { clear = true })
  local settings = next(options.settings or {}) and options.settings or vim.empty_dict()
  client.enable(group, {
    cmd = options.cmd or { 'hlsl-lsp', 'serve' },
    settings = { [client.name] = settings },
    init_options = { client = { views = true, tests = true, inactiveRegions = true, signatureHelpCommand = 'hlsl-lsp.signatureHelp' } },
    capabilities = options.capabilities,
    on_attach = function(attached, buffer)
      vim.schedule(function()
        if vim.api.nvim_buf_is_loaded(buffer) then
          target.ask(buffer)
          tests.show_lenses(buffer)
        end
        debugger.register()
      end)
      if options.on_attach then
        options.on_attach(attached, buffer)
      end
    end,
    handlers = { ['hlsl-lsp/targetChanged'] = target.changed, ['hlsl-lsp/inactiveRegions'] = inactive.changed },
    commands = {
      ['hlsl-lsp.signatureHelp'] = function()
        vim.schedule(vim.lsp.buf.signature_help)
      end,
      ['hlsl-lsp.test.run'] = function(command)
        tests.run(vim.uri_to_bufnr(command.arguments[1].textDocument.uri), command.arguments[1].names)
      end,
      ['hlsl-lsp.test.debug'] = function(command)
        debugger.debug_test(command.arguments[1].textDocument.uri, command.arguments[1].names[1])
      end,
      ['hlsl-lsp.view.listing'] = function(command)
        listing.show(vim.uri_to_bufnr(command.arguments[1].textDocument.uri), command.arguments[1])
      end,
    },
  })
  filetypes.register(group)
  vim.api.nvim_create_autocmd({ 'CursorMoved', 'TextChanged', 'InsertLeave' }, { group = group, callback = listing.follow })
  vim.api.nvim_create_user_command('HlslTarget', target.command, {
    nargs = '*',
    complete = target.complete,
    desc = 'Show or pick what the shader is compiled for',
  })
  vim.api.nvim_create_user_command('HlslHeader', header.switch, { desc = 'Read a header of C++ as HLSL, or switch it back' })
  vim.api.nvim_create_user_command('HlslRender', render.command, { nargs = '*', desc = "Write the shader's picture, and open it" })
  vim.api.nvim_create_user_command('HlslTest', function()
    tests.run(vim.api.nvim_get_current_buf())
  end, { desc = "Run the buffer's tests" })
  vim.api.nvim_create_user_command('HlslPreview', listing.command, {
    nargs = '?',
    complete = listing.complete,
    desc = 'Show the instructions of the texture operation at the cursor',
  })
end

--- The current buffer's target, such as "ps_6_6 DXIL", for a status line. It is empty outside a shader.
---@return string
function M.status()
  return vim.b.hlsl_lsp_target or ''
end

return M
