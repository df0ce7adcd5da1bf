-- Starts the server and talks to it, on every Neovim from 0.7.
local M = { name = 'hlsl-lsp' }

local filetypes = { 'hlsl', 'shaderlab' }
-- The repository comes first, since includes are searched for under the root.
local root_markers = { '.git', 'shadertoolsconfig.json' }
local modern = vim.fn.has('nvim-0.11') == 1

---@type string[]? The server's command line, once setup has run.
M.cmd = nil

---@param message string
function M.tell(message)
  vim.notify('hlsl-lsp: ' .. message, vim.log.levels.INFO)
end

---@param message string
function M.warn(message)
  vim.notify('hlsl-lsp: ' .. message, vim.log.levels.WARN)
end

---@param path string
---@return string?
local function root_of(path)
  for _, marker in ipairs(root_markers) do
    local folder, below = vim.fn.fnamemodify(path, ':p:h'), nil
    while folder ~= below do
      if (vim.uv or vim.loop).fs_stat(folder .. '/' .. marker) then
        return folder
      end
      folder, below = vim.fn.fnamemodify(folder, ':h'), folder
    end
  end
end

---@param group integer
---@param config table
local function enable_before_0_11(group, config)
  ---@type table<string, integer>
  local client_by_root = {}
  ---@param buffer integer
  local function attach(buffer)
    if vim.bo[buffer].buftype ~= '' or not vim.tbl_contains(filetypes, vim.bo[buffer].filetype) then
      return
    end
    local root = root_of(vim.api.nvim_buf_get_name(buffer))
    local id = client_by_root[root or '']
    if not id or not vim.lsp.get_client_by_id(id) then
      id = vim.lsp.start_client(vim.tbl_extend('error', config, {
        name = M.name,
        root_dir = root,
        -- Some of these versions do not send the settings themselves.
        on_init = function(client)
          client.notify('workspace/didChangeConfiguration', { settings = config.settings })
        end,
      }))
      client_by_root[root or ''] = id
    end
    if id then
      vim.lsp.buf_attach_client(buffer, id)
      if vim.bo[buffer].omnifunc == '' then
        vim.bo[buffer].omnifunc = 'v:lua.vim.lsp.omnifunc'
      end
    end
  end
  vim.api.nvim_create_autocmd('FileType', {
    group = group,
    pattern = filetypes,
    callback = function(event)
      attach(event.buf)
    end,
  })
end

---@param group integer
---@param config table
function M.enable(group, config)
  M.cmd = config.cmd
  -- Neovim would hold edits back for 150 ms, which is longer than a check takes.
  config.flags = { debounce_text_changes = 0 }
  if vim.fn.executable(config.cmd[1]) == 0 then
    vim.api.nvim_create_autocmd('FileType', {
      group = group,
      pattern = filetypes,
      once = true,
      callback = vim.schedule_wrap(function()
        M.warn(("the server '%s' is not an executable. Put it on PATH, or give its path in setup's cmd."):format(config.cmd[1]))
      end),
    })
  elseif modern then
    vim.lsp.config(M.name, vim.tbl_extend('error', config, { filetypes = filetypes, root_markers = root_markers }))
    vim.lsp.enable(M.name)
  else
    enable_before_0_11(group, config)
  end
end

---@return table[]
function M.running()
  return vim.tbl_filter(function(client)
    return client.name == M.name
  end, (vim.lsp.get_clients or vim.lsp.get_active_clients)())
end

---@param buffer integer
---@return table?
function M.attached(buffer)
  for _, client in ipairs(M.running()) do
    if vim.lsp.buf_is_attached(buffer, client.id) then
      return client
    end
  end
end

---@param buffer integer
---@param method string
---@param params table
---@param use fun(result: any)
---@param fail? fun(message: string)
function M.request(buffer, method, params, use, fail)
  local function answered(failure, result)
    if not failure then
      use(result ~= vim.NIL and result or nil)
    elseif fail then
      fail(failure.message)
    end
  end
  local client = M.attached(buffer)
  if not client then
    answered({ message = 'the server is not attached to this buffer; see :checkhealth hlsl-lsp' })
  elseif modern then
    client:request(method, params, answered, buffer)
  else
    client.request(method, params, answered, buffer)
  end
end

---@param buffer integer
---@param method string
---@param params table
function M.notify(buffer, method, params)
  local client = M.attached(buffer)
  if client and modern then
    client:notify(method, params)
  elseif client then
    client.notify(method, params)
  end
end

--- The loaded buffer that a URI names.
---@param uri string
---@return integer?
function M.buffer_of(uri)
  for _, buffer in ipairs(vim.api.nvim_list_bufs()) do
    if vim.api.nvim_buf_is_loaded(buffer) and vim.uri_from_bufnr(buffer) == uri then
      return buffer
    end
  end
end

return M
