-- Which files hold HLSL. A suffix that other languages use too is decided by the file's text.
local M = {}

local own_suffixes = { 'hlsl', 'hlsli', 'hlslh', 'hlslinc', 'fx', 'fxh', 'compute', 'raytrace', 'cginc', 'usf', 'ush' }
local shared_suffixes = {
  'vert', 'frag', 'comp', 'geom', 'tesc', 'tese', 'mesh', 'task', 'rgen', 'rchit', 'rahit', 'rmiss', 'rint', 'rcall',
  'vsh', 'psh', 'fsh', 'csh', 'gsh', 'hsh', 'dsh', 'msh', 'ash', 'vs', 'ps', 'gs', 'ds', 'effect', 'fxc', 'shader',
}

-- These are the signs that infer.IsHLSL weighs, so the editor and `hlsl-lsp check` take the same files.
local hlsl_signs = {
  'float2', 'float3', 'float4', 'SV_', '[numthreads', 'cbuffer', 'register(', '[[vk::', '[shader(', 'pixel_shader', 'Texture2D',
}
local other_signs = { 'vec2', 'vec3', 'vec4', 'gl_', 'layout(', 'layout (', '#extension' }
local sure_other_signs = { '#version', '[[stage_in]]', 'metal_stdlib', 'shader_type ' }

---@param text string
---@param signs string[]
---@return integer
local function score(text, signs)
  return #vim.tbl_filter(function(sign)
    return text:find(sign, 1, true) ~= nil
  end, signs)
end

---@param buffer? integer
---@return string
local function text_of(buffer)
  return buffer and buffer >= 0 and table.concat(vim.api.nvim_buf_get_lines(buffer, 0, -1, false), '\n') or ''
end

---@param path string
---@param buffer? integer
---@return string?
local function detect(path, buffer)
  local suffix = (path:match('%.(%w+)$') or ''):lower()
  if vim.tbl_contains(own_suffixes, suffix) then
    return 'hlsl'
  elseif suffix == 'shader' and text_of(buffer):find('%f[%w]Shader%s*"') then
    return 'shaderlab'
  elseif vim.tbl_contains(shared_suffixes, suffix) then
    local text = text_of(buffer)
    return score(text, sure_other_signs) == 0 and score(text, hlsl_signs) > score(text, other_signs) and 'hlsl' or nil
  end
end

---@param buffer integer
local function apply(buffer)
  local filetype = detect(vim.api.nvim_buf_get_name(buffer), buffer)
  if filetype then
    vim.api.nvim_buf_call(buffer, function()
      vim.cmd('setlocal filetype=' .. filetype)
    end)
  end
end

---@param group integer
function M.register(group)
  if vim.fn.has('nvim-0.8') == 1 then
    -- Unlike an extension, a pattern that gives no answer leaves the file to Neovim's own rules.
    vim.filetype.add({ pattern = { ['.*%.%w+'] = { detect, { priority = 1 } } } })
  else
    vim.api.nvim_create_autocmd({ 'BufRead', 'BufNewFile' }, {
      group = group,
      nested = true,
      callback = function(event)
        apply(event.buf)
      end,
    })
  end
  -- A plugin manager may run setup after files have been read.
  for _, buffer in ipairs(vim.tbl_filter(vim.api.nvim_buf_is_loaded, vim.api.nvim_list_bufs())) do
    apply(buffer)
  end
end

return M
