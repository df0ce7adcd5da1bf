-- :checkhealth hlsl-lsp
local client = require('hlsl-lsp.client')

local M = {}

---@param kind 'start'|'ok'|'info'|'warn'|'error'
---@param message string
local function report(kind, message)
  local health = vim.health or require('health')
  local write = health[kind] or health['report_' .. kind]
  write(message)
end

local function check_server()
  local program = client.cmd[1]
  if vim.fn.executable(program) == 0 then
    return report('error', ("The server '%s' is not an executable. Put it on PATH, or give its path in setup's cmd."):format(program))
  end
  local path = vim.fn.exepath(program)
  local version = vim.trim(vim.fn.system({ path, '--version' }))
  if version:find('^hlsl%-lsp %S+ %(%w+/%w+%)') then
    report('ok', ('%s is %s'):format(path, version))
  else
    report('warn', ("%s does not answer --version as this server does. Another project has a program of the same name; give the right path in setup's cmd."):format(path))
  end
end

local function check_clients()
  local running = client.running()
  if #running == 0 then
    report('info', 'No server is running. One starts when a shader is opened.')
  end
  for _, each in ipairs(running) do
    local buffers = vim.tbl_keys(each.attached_buffers)
    report('ok', ('Running in %s, for %d buffer(s)'):format(each.config.root_dir or 'no project', #buffers))
  end
  report('info', 'The log is ' .. require('vim.lsp.log').get_filename())
end

function M.check()
  report('start', 'hlsl-lsp')
  if not client.cmd then
    return report('error', "require('hlsl-lsp').setup() has not been called.")
  end
  check_server()
  check_clients()
end

return M
