local test = ...
local timeout = 60000
local server = assert(vim.env.HLSL_LSP_TEST_BINARY, 'HLSL_LSP_TEST_BINARY must name the server')

vim.o.showmode = false
local messages = {}
vim.notify = function(message)
  table.insert(messages, message)
end

local function wait(what, condition)
  local result
  vim.wait(timeout, function()
    result = condition()
    return result
  end, 10)
  return result or error(('timed out waiting for %s; messages: %s'):format(what, vim.inspect(messages)), 2)
end

local function has(text, part)
  return text:find(part, 1, true) ~= nil
end

local function expect(text, part)
  assert(has(text, part), ('%q is not in:\n%s'):format(part, text))
end

local function wait_for_message(part)
  wait('the message ' .. part, function()
    return has(table.concat(messages, '\n'), part)
  end)
  messages = {}
end

local function text_of(buffer)
  return table.concat(vim.api.nvim_buf_get_lines(buffer, 0, -1, false), '\n')
end

local function wait_for_status(label)
  wait('the target ' .. label, function()
    return require('hlsl-lsp').status() == label
  end)
end

local function open(name, lines)
  if lines then
    vim.fn.writefile(lines, name)
  end
  vim.cmd('edit ' .. vim.fn.fnameescape(name))
  wait('the server to attach', function()
    return require('hlsl-lsp').status() ~= ''
  end)
end

local function go_to(text)
  vim.fn.cursor(1, 1)
  assert(vim.fn.search('\\V' .. text, 'c') > 0, text .. ' is not in the buffer')
  -- Without a user interface Neovim does not send this itself.
  vim.cmd('doautocmd <nomodeline> CursorMoved')
end

local function finding(code)
  for _, diagnostic in ipairs(vim.diagnostic.get(0)) do
    if diagnostic.code == code then
      return diagnostic
    end
  end
end

local function wait_for_finding(code)
  return wait(code, function()
    return finding(code)
  end)
end

local function run_action(title)
  local offered
  vim.ui.select = function(items, options, choose)
    offered = vim.tbl_map(options.format_item, items)
    for i, item in ipairs(items) do
      if has(offered[i], title) then
        return choose(item, i)
      end
    end
  end
  vim.lsp.buf.code_action()
  expect(table.concat(wait('code actions', function()
    return offered
  end), '\n'), title)
end

--- Waits for another window that shows the text, and returns its buffer and all that it shows.
local function wait_for_window(part)
  local buffer = wait('a window with ' .. part, function()
    for _, window in ipairs(vim.api.nvim_list_wins()) do
      local shown = vim.api.nvim_win_get_buf(window)
      if window ~= vim.api.nvim_get_current_win() and has(text_of(shown), part) then
        return shown
      end
    end
  end)
  return buffer, text_of(buffer)
end

local function health()
  vim.cmd('silent checkhealth hlsl-lsp')
  return text_of(0)
end

test('checkhealth asks for setup', function()
  expect(health(), 'setup() has not been called')
end)

test('a missing server is named, at the first shader and in checkhealth', function()
  require('hlsl-lsp').setup({ cmd = { 'no-such-server', 'serve' } })
  vim.cmd('edit water.hlsl')
  wait_for_message("'no-such-server' is not an executable")
  expect(health(), "'no-such-server' is not an executable")
end)

test('setup reaches a file that is already open', function()
  vim.cmd('edit water.hlsl')
  require('hlsl-lsp').setup({ cmd = { server, 'serve' }, settings = { flags = { '-DFROM_SETTINGS' } } })
  wait_for_finding('derivatives-unavailable')
end)

test('an error is underlined, and its quick-fix clears it', function()
  open('terrain.hlsl')
  local diagnostic = wait_for_finding('wrong-sampler')
  local function underlined()
    for _, namespace in pairs(vim.diagnostic.get_namespaces()) do
      local underlines = namespace.user_data.underline_ns
      if underlines and #vim.api.nvim_buf_get_extmarks(0, underlines, { diagnostic.lnum, 0 }, { diagnostic.lnum, -1 }, {}) > 0 then
        return true
      end
    end
  end
  wait('the underline', underlined)
  go_to('smoothClamp, sun')
  run_action("Use the sampler 'depthTest'")
  wait('the error to go', function()
    return not finding('wrong-sampler') and not underlined()
  end)
  expect(text_of(0), 'SampleCmpLevelZero(depthTest, sun.xy')
  assert(finding('divergent-gradient'), 'the other finding went too')
end)

test("the hover has a blur's kernel as a text grid, and no image or link", function()
  open('blur.hlsl')
  go_to('Sample(linearClamp')
  vim.lsp.buf.hover()
  local _, text = wait_for_window('Texture2D.Sample(')
  expect(text, 'sum 1 · centred on the pixel')
  assert(text:find('x=9 +x=10 +x=11') and text:find('y=13 +3.11 +12.51 +%[18.75%]'), 'no grid in:\n' .. text)
  expect(text, '@dx.op.sample.f32')
  assert(not has(text, 'data:') and not has(text, 'command:'), text)
end)

test("omni-completion offers the receiver's methods", function()
  open('complete.hlsl', { 'TextureCube sky;', 'float4 main() : SV_Target {', '  return sky.', '}' })
  local words
  -- The menu needs insert mode, which ends with the keys that a script feeds. So the keys wait for it.
  vim.keymap.set('i', '<F2>', function()
    vim.wait(timeout, function()
      return vim.fn.pumvisible() == 1
    end, 10)
    words = vim.tbl_map(function(item)
      return item.word
    end, vim.fn.complete_info({ 'items' }).items)
  end, { buffer = true })
  vim.fn.cursor(3, 1)
  vim.api.nvim_feedkeys(vim.api.nvim_replace_termcodes('A<C-x><C-o><F2><Esc>', true, false, true), 'tx', false)
  assert(vim.tbl_contains(words, 'SampleLevel') and not vim.tbl_contains(words, 'Load'), vim.inspect(words))
end)

test('accepting a method from the completion menu opens its signature', function()
  open('accept.hlsl', { 'TextureCube sky;', 'float4 main() : SV_Target {', '  return sky.SampleLev', '}' })
  local client = require('hlsl-lsp.client').attached(0)
  vim.fn.cursor(3, 1)
  if vim.fn.has('nvim-0.11') == 1 then
    vim.lsp.completion.enable(true, client.id, 0)
    -- A single match shows no menu otherwise, and CTRL-Y then also copies the character above.
    vim.opt.completeopt:append('menuone')
    vim.keymap.set('i', '<F2>', function()
      vim.wait(timeout, function()
        return vim.fn.pumvisible() == 1 or has(text_of(0), 'SampleLevel')
      end, 10)
    end, { buffer = true })
    vim.api.nvim_feedkeys(vim.api.nvim_replace_termcodes('A<C-x><C-o><F2><C-y><Esc>', true, false, true), 'tx', false)
    expect(text_of(0), 'sky.SampleLevel(sampler, location, lod)')
  else
    -- Older versions leave it to a completion plugin to insert the call and run the item's command.
    vim.fn.setline(3, '  return sky.SampleLevel(sampler, location, lod)')
    go_to('sampler')
    client.commands[client.config.init_options.client.signatureHelpCommand]()
  end
  wait_for_window('SampleLevel(SamplerState sampler, float3 location, float lod')
end)

test('a preview opens in a highlighted scratch window and follows the cursor', function()
  open('bloom.hlsl')
  go_to('SampleLevel(smoothClamp, uv, 0);')
  run_action('Show emitted DXIL')
  local buffer = wait_for_window('@dx.op.sampleLevel.f32')
  assert(vim.bo[buffer].buftype == 'nofile' and not vim.bo[buffer].modifiable)
  local group = vim.api.nvim_win_call(vim.fn.bufwinid(buffer), function()
    vim.fn.search('@dx')
    return vim.fn.synIDattr(vim.fn.synID(vim.fn.line('.'), vim.fn.col('.'), 1), 'name')
  end)
  assert(group == 'dxilFunction', 'the instruction is highlighted as ' .. group)
  go_to('[pixel.xy]')
  wait_for_window('@dx.op.textureStore')
  vim.cmd('HlslPreview spirv')
  wait_for_window('OpImageWrite')
  assert(#vim.api.nvim_list_wins() == 2, 'the window was not reused')
  vim.cmd('only')
  vim.cmd('HlslPreview')
  wait_for_window('@dx.op.textureStore')
  go_to('numthreads')
  vim.cmd('HlslPreview')
  wait_for_message('there is no texture operation on this line')
  vim.cmd('HlslPreview metal')
  wait_for_message('"metal"')
end)

test('the instructions before and after a fix are shown, and the shader is untouched', function()
  open('terrain.hlsl')
  wait_for_finding('divergent-gradient')
  go_to('Sample(smoothWrap, cliff')
  run_action('before and after')
  local _, text = wait_for_window('After: Take the gradients')
  assert(text:find('Before.*@dx%.op%.sample%.f32.*After.*@dx%.op%.sampleGrad%.f32'), text)
  assert(not vim.bo.modified)
end)

test(':HlslTarget explains, completes and picks', function()
  open('a level é.hlsl', {
    'Texture2D<float> depths; SamplerComparisonState test;',
    'float4 main(float2 uv : UV) : SV_Target { return depths.SampleCmpLevel(test, uv, 0.5, 1); }',
  })
  vim.cmd('HlslTarget')
  wait_for_message('main: pixel, model 6.9; stage inferred from its SV_Target output')
  wait('completion', function()
    return vim.deep_equal(vim.fn.getcompletion('HlslTarget backend=s', 'cmdline'), { 'backend=spirv' })
  end)
  assert(#vim.diagnostic.get(0) == 0)
  vim.cmd('HlslTarget model=6.5')
  wait_for_status('ps_6_5 DXIL')
  wait('an error for the older model', function()
    return vim.diagnostic.get(0)[1] and has(vim.diagnostic.get(0)[1].message, '6.7')
  end)
  vim.cmd('HlslTarget model=auto backend=spirv')
  wait_for_status('ps_6_9 SPIR-V')
  vim.cmd('HlslTarget model=7')
  wait_for_message("'model=7' is not a choice for this file; use model=auto, model=4.0")
end)

test(':HlslTarget picks the includer of a header', function()
  open('include/scene.hlsli')
  vim.cmd('HlslTarget includer=terrain.hlsl')
  wait_for_status('ps_6_9 DXIL')
  vim.cmd('HlslTarget includer=water.hlsl')
  vim.cmd('HlslTarget includer=bloom.hlsl')
  vim.cmd('HlslTarget')
  wait_for_message('picked: includer=bloom.hlsl')
  wait_for_status('cs_6_6 DXIL')
end)

test('the settings reach the server, and the skipped branch is dimmed', function()
  open('branches.hlsl', { '#ifdef FROM_SETTINGS', 'float taken;', '#else', 'float skipped;', '#endif' })
  local function dimmed()
    local marks = vim.api.nvim_buf_get_extmarks(0, vim.api.nvim_create_namespace('hlsl-lsp.inactive'), 0, -1, { details = true })
    return vim.tbl_map(function(mark)
      return { mark[2], mark[4].end_row }
    end, marks)
  end
  wait('the fourth line to dim', function()
    return vim.deep_equal(dimmed(), { { 3, 4 } })
  end)
  vim.api.nvim_buf_set_lines(0, 2, 3, false, {})
  wait('the dimming to go', function()
    return #dimmed() == 0
  end)
end)

local uber_shader = {
  'Texture2D paper; static const float gain = 2;',
  '#ifdef VSHADER',
  'float4 main(float4 place : POSITION) : SV_Position { return place * gain; }',
  '#elif defined(PSHADER)',
  'float4 main(float4 at : SV_Position) : SV_Target {',
  '#if GRAIN > 1',
  '  return paper.Lod(0) * gain;',
  '#endif',
  '  return paper.Load(int3(at.xy, 0)) * gain;',
  '}',
  '#endif',
}

test('an uber-shader opens on an entry point, and its options are picked by name or from an #if', function()
  open('uber.hlsl', uber_shader)
  wait_for_status('ps_6_9 DXIL')
  expect(wait_for_finding('unknown-method').message, 'with -D GRAIN=2 -D PSHADER')
  wait('completion', function()
    return vim.deep_equal(vim.fn.getcompletion('HlslTarget GR', 'cmdline'), { 'GRAIN=off', 'GRAIN=1', 'GRAIN=2' })
  end)
  vim.cmd('HlslTarget PSHADER=off VSHADER=on')
  wait_for_status('vs_6_9 DXIL')
  go_to('#if GRAIN')
  run_action('Turn this branch on')
  wait_for_status('ps_6_9 DXIL')
  vim.cmd('HlslTarget')
  wait_for_message('picked: options=GRAIN=2 PSHADER')
end)

test('a kept pick comes back with the file, until it is forgotten', function()
  open('kept.hlsl', uber_shader)
  vim.cmd('HlslTarget VSHADER=on keep')
  wait_for_status('vs_6_9 DXIL')
  vim.cmd('HlslTarget model=6.5')
  wait_for_status('vs_6_5 DXIL')
  vim.cmd('bwipeout')
  -- What a new Neovim knows is only what is in the file.
  package.loaded['hlsl-lsp.kept'] = nil
  assert(require('hlsl-lsp.kept').get(vim.uri_from_fname(vim.fn.getcwd() .. '/kept.hlsl')).model == '6.5')
  open('kept.hlsl')
  wait_for_status('vs_6_5 DXIL')
  vim.cmd('HlslTarget forget')
  wait_for_status('ps_6_9 DXIL')
  assert(not require('hlsl-lsp.kept').get(vim.uri_from_bufnr(0)))
end)

test('a kept pick that is set back to automatic stays so', function()
  open('undone.hlsl', uber_shader)
  vim.cmd('HlslTarget model=6.5 keep')
  wait_for_status('ps_6_5 DXIL')
  vim.cmd('HlslTarget model=auto')
  wait_for_status('ps_6_9 DXIL')
  assert(require('hlsl-lsp.kept').get(vim.uri_from_bufnr(0)).model ~= '6.5')
end)

test('a rename reaches the skipped branches', function()
  open('renamed.hlsl', uber_shader)
  go_to('gain')
  vim.lsp.buf.rename('boost')
  wait('the rename', function()
    return has(text_of(0), 'boost')
  end)
  assert(select(2, text_of(0):gsub('boost', '')) == 4 and not has(text_of(0), 'gain'), text_of(0))
end)

test('shared suffixes are taken only for HLSL', function()
  local vertex = 'Texture2D t; SamplerState s; float4 vs(float2 uv : UV) : SV_Position { return t.Sample(s, uv); }'
  open('hlsl.vert', { vertex })
  wait_for_finding('derivatives-unavailable')
  open('unity.shader', { 'Shader "Test" { SubShader { Pass {', 'HLSLPROGRAM', '#pragma vertex vs', vertex, 'ENDHLSL', '} } }' })
  wait_for_finding('derivatives-unavailable')
  for name, line in pairs({ ['glsl.vert'] = 'void main() { gl_Position = vec4(0); }', ['godot.shader'] = 'shader_type spatial;', ['plain.c'] = 'int x;' }) do
    vim.fn.writefile({ line }, name)
    vim.cmd('edit ' .. name)
    assert(vim.bo.filetype ~= 'hlsl' and vim.bo.filetype ~= 'shaderlab', name .. ' was taken')
    assert(name ~= 'plain.c' or vim.bo.filetype == 'c', "Neovim's own detection is lost")
  end
end)

test('a header of C++ is read as HLSL on request, and given back', function()
  vim.fn.writefile({ '#include "shared.h"', 'float4 main() : SV_Target { return gain; }' }, 'user.hlsl')
  vim.fn.writefile({ 'static const float gain = undeclared;' }, 'shared.h')
  vim.cmd('edit shared.h')
  local client, own = require('hlsl-lsp.client'), vim.bo.filetype
  assert(own ~= 'hlsl' and not client.attached(0), 'the header was taken')
  vim.cmd('HlslHeader')
  wait('a finding', function()
    return client.attached(0) and #vim.diagnostic.get(0) > 0
  end)
  vim.cmd('HlslHeader')
  assert(vim.bo.filetype == own and not client.attached(0), 'the header was kept')
end)

test('the hover on a material gives the range of its mips in words, and a value', function()
  open('material.hlsl')
  local function hover_on(text)
    go_to(text)
    local row, column = unpack(vim.api.nvim_win_get_cursor(0))
    local params, shown = { textDocument = { uri = vim.uri_from_bufnr(0) }, position = { line = row - 1, character = column } }, nil
    require('hlsl-lsp.client').request(0, 'textDocument/hover', params, function(hover)
      shown = hover.contents.value
    end)
    return wait('a hover', function()
      return shown
    end)
  end
  local text = hover_on('Sample(')
  expect(text, 'over the sphere')
  expect(text, 'anisotropy')
  vim.cmd('HlslRender --at 256,200')
  wait_for_message('the output is (')
  expect(hover_on('NdotL ='), 'pixel (256, 200)')
end)

test('HlslRender writes a picture and opens it', function()
  local own, opened = vim.ui.open, nil
  vim.ui.open = function(path)
    opened = path
  end
  open('material.hlsl')
  vim.cmd('HlslRender --mesh cube')
  wait_for_message('drew materialPS to')
  vim.ui.open = own
  local file = assert(io.open(opened, 'rb'))
  local data = file:read('*a')
  file:close()
  assert(data:sub(2, 4) == 'PNG' and data:sub(-8, -5) == 'IEND', 'the picture is no whole PNG')
end)

test('a code lens runs a test, whose failure stands on its line', function()
  open('tests/lighting_test.hlsl')
  vim.cmd('HlslTest')
  wait_for_message(' 0 failed')
  go_to('ASSERT_EQUAL(fresnel')
  vim.api.nvim_set_current_line('ASSERT_EQUAL(1, 2);')
  local client, lens = require('hlsl-lsp.client'), nil
  client.request(0, 'textDocument/codeLens', { textDocument = { uri = vim.uri_from_bufnr(0) } }, function(lenses)
    lens = lenses[1].command
  end)
  wait('a code lens', function()
    return lens
  end)
  client.attached(0).commands[lens.command](lens)
  wait_for_message('0 passed, 1 failed')
  local failure = vim.diagnostic.get(0, { severity = vim.diagnostic.severity.ERROR })[1]
  assert(failure.lnum == vim.fn.line('.') - 1 and has(failure.message, '1 is not equal to 2'), vim.inspect(failure))
  vim.cmd('edit!')
end)

test('the debugger is offered to nvim-dap', function()
  package.loaded.dap = { adapters = {}, configurations = {} }
  open('offered.hlsl', { 'float4 main() : SV_Target { return 1; }' })
  local dap = package.loaded.dap
  wait('the adapter', function()
    return dap.adapters['hlsl-lsp']
  end)
  package.loaded.dap = nil
  assert(dap.adapters['hlsl-lsp'].command == server and dap.configurations.hlsl[1].type == 'hlsl-lsp', vim.inspect(dap))
end)

test('checkhealth names the server and its one client', function()
  open('water.hlsl')
  local text = health()
  expect(text, server .. ' is hlsl-lsp ')
  assert(select(2, text:gsub('Running in', '')) == 1, text)
  expect(text, 'Running in ' .. vim.fn.getcwd())
  assert(not has(text, 'ERROR') and not has(text, 'WARNING'), text)
end)
