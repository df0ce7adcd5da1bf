-- Runs plugin_test.lua in this Neovim, with a copy of examples/ as the working directory. scripts/parts/neovim.sh starts it.
local folder = vim.fn.fnamemodify(debug.getinfo(1, 'S').source:sub(2), ':p:h')
local passed, failed = 0, 0

local function test(name, body)
  local ok, failure = xpcall(body, debug.traceback)
  io.stdout:write(ok and 'ok    ' or 'FAIL  ', name, ok and '' or '\n' .. tostring(failure), '\n')
  passed, failed = passed + (ok and 1 or 0), failed + (ok and 0 or 1)
  vim.cmd('silent! tabonly!')
  vim.cmd('silent! only!')
  vim.cmd('silent! %bwipeout!')
end

local loaded, failure = pcall(function()
  assert(loadfile(folder .. '/plugin_test.lua'))(test)
end)
if not loaded then
  failed = failed + 1
  io.stdout:write(tostring(failure), '\n')
end
io.stdout:write(('neovim: %d passed, %d failed\n'):format(passed, failed))
vim.cmd(failed == 0 and passed > 0 and 'qall!' or 'cquit 1')
