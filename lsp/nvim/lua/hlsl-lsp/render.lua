-- :HlslRender, which writes the shader's picture and opens it.
local client = require('hlsl-lsp.client')

local M = {}

---@type table<integer, string[]> The flags of each buffer's last picture, which the debugger takes too.
M.args = {}

---@param text string
---@return string
local function decode_base64(text)
  if vim.base64 then
    return vim.base64.decode(text)
  end
  local alphabet, bytes, held, bits = 'ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/', {}, 0, 0
  for letter in text:gmatch('[^=]') do
    held, bits = held % 256 * 64 + alphabet:find(letter, 1, true) - 1, bits + 6
    if bits >= 8 then
      bits = bits - 8
      bytes[#bytes + 1] = string.char(math.floor(held / 2 ^ bits) % 256)
    end
  end
  return table.concat(bytes)
end

---@param answer table
---@param name string
local function show(answer, name)
  local lines = vim.list_extend({}, answer.notes)
  for _, problem in ipairs(answer.problems) do
    table.insert(lines, problem.message)
  end
  if answer.output then
    table.insert(lines, 1, 'the output is ' .. answer.output)
  end
  if answer.image then
    local path = ('%s-%s.png'):format(vim.fn.tempname(), name)
    local file = assert(io.open(path, 'wb'))
    file:write(decode_base64(answer.image:match(',(.*)')))
    file:close()
    table.insert(lines, 1, ('drew %s to %s'):format(answer.entry, path))
    if vim.ui.open then
      vim.ui.open(path)
    end
  end
  client.tell(table.concat(lines, '\n'))
end

--- The arguments are flags of `hlsl-lsp render`. Hovers then use them too, so --at picks their pixel.
---@param command { fargs: string[] }
function M.command(command)
  local buffer = vim.api.nvim_get_current_buf()
  local params = { textDocument = { uri = vim.uri_from_bufnr(buffer) }, args = #command.fargs > 0 and command.fargs or nil }
  client.request(buffer, 'hlsl-lsp/render', params, function(answer)
    if not answer or answer.errors[1] then
      return client.warn(answer and answer.errors[1].message or 'this buffer holds no shader')
    end
    M.args[buffer] = command.fargs
    client.notify(buffer, 'hlsl-lsp/setInputs', params)
    show(answer, vim.fn.fnamemodify(vim.api.nvim_buf_get_name(buffer), ':t:r'))
  end, client.warn)
end

return M
