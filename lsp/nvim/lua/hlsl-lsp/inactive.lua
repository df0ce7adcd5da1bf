-- Dims the branches that #if skips.
local client = require('hlsl-lsp.client')

local M = {}

local namespace = vim.api.nvim_create_namespace('hlsl-lsp.inactive')
-- Above syntax, tree-sitter and semantic tokens, and below diagnostics.
local priority = 140

---@param regions { uri: string, ranges: table[] }
function M.changed(_, regions)
  local buffer = client.buffer_of(regions.uri)
  if not buffer then
    return
  end
  vim.cmd('highlight default link HlslInactive Comment')
  vim.api.nvim_buf_clear_namespace(buffer, namespace, 0, -1)
  local lines = vim.api.nvim_buf_line_count(buffer)
  for _, range in ipairs(regions.ranges) do
    -- A branch is whole lines. The buffer may have shrunk since it was checked.
    local past = math.min(range['end'].line + (range['end'].character > 0 and 1 or 0), lines)
    if range.start.line < past then
      vim.api.nvim_buf_set_extmark(buffer, namespace, range.start.line, 0, { end_row = past, hl_group = 'HlslInactive', priority = priority })
    end
  end
end

return M
