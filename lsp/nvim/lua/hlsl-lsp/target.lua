-- Shows and picks what a buffer is compiled for.
local client = require('hlsl-lsp.client')
local kept = require('hlsl-lsp.kept')
local listing = require('hlsl-lsp.listing')

local M = {}

local fields = { 'stage', 'model', 'backend', 'variant', 'includer' }
local origins = { inferred = 'inferred', configuration = 'from shadertoolsconfig.json', comment = 'from a target comment', flags = 'from the setting flags' }
local automatic = 'auto'
local command_timeout, completion_timeout = 30000, 1000

---@param buffer integer
---@param pick hlsl-lsp.Pick
local function set(buffer, pick)
  local argument = vim.tbl_extend('force', pick, { uri = vim.uri_from_bufnr(buffer) })
  client.request(buffer, 'workspace/executeCommand', { command = 'hlsl-lsp.setTarget', arguments = { argument } }, function() end, client.warn)
end

---@param target table The parameters of hlsl-lsp/targetChanged.
function M.changed(_, target)
  local buffer = client.buffer_of(target.uri)
  if buffer then
    vim.api.nvim_buf_set_var(buffer, 'hlsl_lsp_target', target.label)
    vim.cmd('redrawstatus!')
    listing.follow()
  end
  -- A file that was just opened has no pick yet, which must not wipe out the kept one.
  if next(target.picked) and kept.get(target.uri) then
    kept.set(target.uri, target.picked)
  end
end

--- Restores a kept pick, and asks for the target: the server announces only changes, and a file that is closed and opened
--- at once may have none.
---@param buffer integer
function M.ask(buffer)
  if not vim.api.nvim_buf_is_loaded(buffer) then
    return
  end
  local pick = kept.get(vim.uri_from_bufnr(buffer))
  if pick then
    set(buffer, pick)
  end
  client.request(buffer, 'hlsl-lsp/target', { textDocument = { uri = vim.uri_from_bufnr(buffer) } }, function(target)
    if target and vim.api.nvim_buf_is_loaded(buffer) and not vim.b[buffer].hlsl_lsp_target then
      M.changed(nil, target)
    end
  end)
end

--- Includers are URIs to the server, and paths to the user.
---@param field string
---@param value string
---@return string
local function shown(field, value)
  return field == 'includer' and value ~= '' and vim.fn.fnamemodify(vim.uri_to_fname(value), ':.') or value
end

---@param target table
---@return string
local function describe(target)
  local origin = target.readFrom and 'from ' .. target.readFrom or origins[target.origin] or target.origin
  local lines = { ('%s (%s)'):format(target.label, origin) }
  for _, entry in ipairs(target.entryPoints) do
    local reason = entry.inferredFrom ~= '' and '; stage inferred from ' .. entry.inferredFrom or ''
    table.insert(lines, ('  %s: %s, model %s%s'):format(entry.name, entry.stage, entry.model, reason))
  end
  for _, field in ipairs({ 'engine', 'variant', 'includer', 'options' }) do
    if target[field] ~= '' then
      table.insert(lines, ('  %s: %s'):format(field, shown(field, target[field])))
    end
  end
  for _, field in ipairs(vim.list_extend({ 'options' }, fields)) do
    if target.picked[field] then
      table.insert(lines, ('  picked: %s=%s'):format(field, shown(field, target.picked[field])))
    end
  end
  local names = vim.tbl_map(function(option)
    return option.name
  end, target.choices.options)
  if #names > 0 then
    table.insert(lines, '  its options: ' .. table.concat(names, ' '))
  end
  return table.concat(lines, '\n')
end

--- This waits, because answers can overtake each other, and two picks in a row would then apply in the wrong order.
---@param buffer integer
---@param timeout integer
---@return table? target
---@return string? failure
local function fetch(buffer, timeout)
  local target, failure
  client.request(buffer, 'hlsl-lsp/target', { textDocument = { uri = vim.uri_from_bufnr(buffer) } }, function(result)
    target, failure = result, not result and 'this buffer holds no shader' or nil
  end, function(message)
    failure = message
  end)
  vim.wait(timeout, function()
    return target ~= nil or failure ~= nil
  end, 5)
  return target, failure or 'the server has not answered'
end

--- Every word that the command takes for a target, and the value that the server knows it by.
---@param target table
---@return string[] words
---@return table<string, { field: string, value: string }> meanings
local function words_for(target)
  local words, meanings = {}, {}
  for _, field in ipairs(fields) do
    local values = target.choices[field .. 's']
    for _, value in ipairs(#values > 0 and vim.list_extend({ '' }, values) or {}) do
      local word = field .. '=' .. (value == '' and automatic or shown(field, value))
      table.insert(words, word)
      meanings[word] = { field = field, value = value }
    end
  end
  for _, option in ipairs(target.choices.options) do
    for _, value in ipairs(vim.list_extend({ 'off' }, #option.values > 0 and option.values or { 'on' })) do
      table.insert(words, option.name .. '=' .. value)
    end
  end
  return vim.list_extend(words, { 'keep', 'forget' }), meanings
end

--- What the server calls a word such as WET=on or TAPS=8, if that sets one of the target's options.
---@param target table
---@param word string
---@return string?
local function option_word(target, word)
  local name, value = word:match('^([%w_]+)=(%S+)$')
  for _, option in ipairs(target.choices.options) do
    if option.name == name then
      return ({ on = name, off = '!' .. name })[value] or word
    end
  end
end

---@param command { fargs: string[] }
function M.command(command)
  local buffer = vim.api.nvim_get_current_buf()
  -- With no arguments, Neovim 0.7 passes one that is empty.
  local given = vim.tbl_filter(function(word)
    return word ~= ''
  end, command.fargs)
  local target, failure = fetch(buffer, command_timeout)
  if not target then
    return client.warn(failure)
  elseif #given == 0 then
    return client.tell(describe(target))
  end
  local words, meanings = words_for(target)
  ---@type hlsl-lsp.Pick
  local pick = {}
  for _, word in ipairs(given) do
    local meaning, option = meanings[word], option_word(target, word)
    if meaning then
      pick[meaning.field] = meaning.value
    elseif option then
      pick.options = vim.trim((pick.options or target.options) .. ' ' .. option)
    elseif word == 'forget' then
      pick = { stage = '', model = '', backend = '', variant = '', includer = '', options = '' }
    elseif word ~= 'keep' then
      local near = vim.tbl_filter(function(known)
        return known:match('^[^=]*') == word:match('^[^=]*')
      end, words)
      local general = 'keep, forget, OPTION=VALUE or FIELD=VALUE, where FIELD is ' .. table.concat(fields, ', ')
      return client.warn(("'%s' is not a choice for this file; use %s"):format(word, #near > 0 and table.concat(near, ', ') or general))
    end
  end
  if vim.tbl_contains(given, 'forget') then
    kept.set(target.uri, nil)
  elseif vim.tbl_contains(given, 'keep') or kept.get(target.uri) then
    kept.set(target.uri, vim.tbl_extend('force', { options = '' }, target.picked, pick))
  end
  set(buffer, pick)
end

---@param typed string
---@return string[]
function M.complete(typed)
  local target = fetch(vim.api.nvim_get_current_buf(), completion_timeout)
  local escaped = vim.tbl_map(function(word)
    return vim.fn.escape(word, ' \\')
  end, target and words_for(target) or {})
  return vim.tbl_filter(function(word)
    return vim.startswith(word, typed)
  end, escaped)
end

return M
