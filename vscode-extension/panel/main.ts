// The sampler panel's page.
import type { Texture, ToPage } from '../src/sample';
import { Controls } from './controls';
import { html } from './dom';
import { GradientView } from './gradientView';
import { KernelView } from './kernelView';
import { OutputView } from './outputView';
import { ResultView } from './resultView';
import { Session } from './session';
import { TextureView } from './textureView';
import './panel.css';

const host = acquireVsCodeApi();
const session = new Session((message) => host.postMessage(message), render);
const texture = new TextureView(session, render);
const gradients = new GradientView(session, render);
const output = new OutputView(session);
const kernel = new KernelView();
const controls = new Controls(session);
const result = new ResultView();

const title = html('h1');
const subtitle = html('p', { class: 'remark' });
const reset = html('button', { type: 'button', class: 'reset', title: "Go back to the shader's own inputs" }, 'Reset');
const problems = html('div', { role: 'alert' });
const content = html('main', {},
  result.headline,
  html('div', { class: 'squares' }, texture.element, output.element, gradients.element),
  kernel.element, controls.assumed, texture.strip, controls.sampler, result.picture, controls.arguments, result.taps);

function describe({ type, size, format, layers, path, legend }: Texture): string {
  const shape = `${type}, ${size.join('×')}${layers > 1 ? `, ${layers} layers` : ''}`;
  return path ? `${path.split(/[\\/]/).pop() ?? ''} · ${shape}, ${format}` : `Test pattern · ${shape} · ${legend ?? ''}`;
}

function render(): void {
  const { answer, plane, message, place } = session;
  const messages = [message, ...(answer?.sample.problems ?? []), ...(session.output?.problems ?? [])].filter(Boolean);
  if (!answer && !message && place) messages.push(`There is no call at ${place} that the sampler can run.`);
  if (problems.textContent !== messages.join('')) problems.replaceChildren(...messages.map((text) => html('p', { class: 'problem' }, text)));
  content.hidden = !answer;
  content.dataset.settled = String(!session.busy);
  title.replaceChildren(answer ? `${answer.sample.inputs.texture.name}.${answer.method}` : 'Sampler', html('span', { class: 'remark' }, place));
  title.title = answer?.signature ?? '';
  subtitle.textContent = answer ? describe(answer.sample.inputs.texture) : '';
  if (!answer || !plane) return;
  result.update(answer);
  texture.update(answer.sample, plane);
  gradients.update(answer.sample, plane);
  output.update(answer.sample.run);
  kernel.update(answer.sample.run);
  controls.update(answer.sample);
}

document.body.append(html('header', {}, html('div', {}, title, subtitle), reset), problems, content);
reset.addEventListener('click', () => session.reset());
window.addEventListener('message', (event: MessageEvent<ToPage>) => session.receive(event.data));
window.addEventListener('focus', () => session.reload());
render();
host.postMessage({ type: 'ready' });
