// Other languages use suffixes such as .vert too. They are not associated with HLSL; a file is switched only if its text is HLSL.
import * as vscode from 'vscode';

const sharedSuffixes = `vert frag comp geom tesc tese mesh task rgen rchit rahit rmiss rint rcall
  vsh psh fsh csh gsh hsh dsh msh ash vs ps gs ds effect fxc`.split(/\s+/);

// These are the signs that infer.IsHLSL weighs, so the editor and `hlsl-lsp check` take the same files.
const hlslSigns = [
  'float2', 'float3', 'float4', 'SV_', '[numthreads', 'cbuffer', 'register(', '[[vk::', '[shader(', 'pixel_shader', 'Texture2D',
];
const otherSigns = ['vec2', 'vec3', 'vec4', 'gl_', 'layout(', 'layout (', '#extension'];
const sureOtherSigns = ['#version', '[[stage_in]]', 'metal_stdlib', 'shader_type '];

function hasSharedSuffix(path: string): boolean {
  return sharedSuffixes.some((suffix) => path.toLowerCase().endsWith(`.${suffix}`));
}

function isHLSL(text: string): boolean {
  const score = (signs: string[]): number => signs.filter((sign) => text.includes(sign)).length;
  return score(sureOtherSigns) === 0 && score(hlslSigns) > score(otherSigns);
}

export function recogniseSharedSuffixes(): vscode.Disposable {
  // A change of language closes and reopens a document. This set keeps us from undoing the user's own choice.
  const switched = new WeakSet<vscode.TextDocument>();
  const consider = (document: vscode.TextDocument): void => {
    if (switched.has(document) || !hasSharedSuffix(document.uri.path) || !isHLSL(document.getText())) return;
    switched.add(document);
    if (document.languageId !== 'hlsl') void vscode.languages.setTextDocumentLanguage(document, 'hlsl');
  };
  vscode.workspace.textDocuments.forEach(consider);
  return vscode.Disposable.from(vscode.workspace.onDidOpenTextDocument(consider), vscode.workspace.onDidSaveTextDocument(consider));
}
