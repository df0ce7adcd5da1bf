-- Runs a buffer's tests, and shows their failures as diagnostics.
local client = require('hlsl-lsp.client')

local M = {}

local namespace = vim.api.nvim_create_namespace('hlsl-lsp.tests')

--- A failure in another file stands on the test's own line.
---@param test table
---@param failure table
---@param uri string
---@return table
local function diagnostic_of(test, failure, uri)
  local range = failure.location and failure.location.uri == uri and failure.location.range or test.range
  return { lnum = range.start.line, col = 0, message = test.name .. ': ' .. failure.message, source = 'hlsl-lsp test' }
end

---@param buffer integer
---@param names? string[] The default is all.
function M.run(buffer, names)
  local uri = vim.uri_from_bufnr(buffer)
  client.request(buffer, 'hlsl-lsp/tests', { textDocument = { uri = uri }, run = true, names = names }, function(tests)
    local counts, diagnostics, lines = { passed = 0, failed = 0, skipped = 0 }, {}, {}
    for _, test in ipairs(tests or {}) do
      counts[test.status] = counts[test.status] + 1
      vim.list_extend(lines, test.printed)
      for _, failure in ipairs(test.failures) do
        table.insert(diagnostics, diagnostic_of(test, failure, uri))
      end
    end
    vim.diagnostic.set(namespace, buffer, diagnostics)
    table.insert(lines, ('%d passed, %d failed, %d skipped'):format(counts.passed, counts.failed, counts.skipped))
    client.tell(table.concat(lines, '\n'))
  end, client.warn)
end

--- Keeps a buffer's code lenses up to date.
---@param buffer integer
function M.show_lenses(buffer)
  if vim.lsp.codelens.enable then
    return vim.lsp.codelens.enable(true, { bufnr = buffer })
  end
  local function refresh()
    if vim.api.nvim_get_current_buf() == buffer and client.attached(buffer) then
      vim.lsp.codelens.refresh({ bufnr = buffer })
    end
  end
  local group = vim.api.nvim_create_augroup('hlsl-lsp.lenses.' .. buffer, { clear = true })
  vim.api.nvim_create_autocmd({ 'BufEnter', 'BufWritePost', 'InsertLeave' }, { group = group, buffer = buffer, callback = refresh })
  refresh()
end

return M
