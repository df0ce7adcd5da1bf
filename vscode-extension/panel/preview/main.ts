// The preview's page.
import { noChoices, type Picture, type PlacedText, type ToPreview } from '../../src/picture';
import { html } from '../dom';
import { Fields } from './fields';
import { Stage } from './stage';
import { Store } from './store';
import { Toolbar } from './toolbar';
import './preview.css';

const store = new Store(update);
const stage = new Stage(store);
const toolbar = new Toolbar(store);
const fields = new Fields(store);

/** The last picture that could be drawn. It stays, dimmed, while there are errors. */
let picture: Picture | undefined;
let errors: PlacedText[] = [];
let output = '';

function button(text: string, title: string, press: () => void): HTMLButtonElement {
  const element = html('button', { type: 'button', title }, text);
  element.addEventListener('click', press);
  return element;
}

const title = html('h1');
const subject = html('span', { class: 'remark' });
const part = button('', "Go back to the shader's colour", () => store.setFlags({ show: '', mips: '' }));
const pixel = html('output', { 'aria-label': 'Output' });
const debug = button('Debug this pixel', 'Step through the shader', () => store.send({ type: 'debug' }));
const keep = button('Keep', 'Write the values that were set here as comments in the shader', () => store.send({ type: 'keep' }));
const reset = button('Reset', "Go back to the shader's own inputs", () => store.choose({ ...noChoices(store.choices.uri), at: store.choices.at }));
const alerts = html('div', { role: 'alert' });
const remarks = html('div', { class: 'remarks' });

function lineOf({ message, location }: PlacedText, kind: string): HTMLElement {
  if (!location) return html('p', { class: kind }, message);
  const place = `${decodeURIComponent(location.uri.split('/').pop() ?? '')}:${location.range.start.line + 1}`;
  const link = Object.assign(button(place, 'Go there', () => store.send({ type: 'reveal', place: location })), { className: 'link' });
  return html('p', { class: kind }, link, ` ${message}`);
}

function describe({ entry, vertex, mesh, size, legend }: Picture): string {
  return [vertex ? `${vertex} and ${entry}` : entry, mesh && `on the ${mesh}`, size.join('×'), legend].filter(Boolean).join(' · ');
}

function update(): void {
  const { at, flags, values } = store.choices;
  const shown = flags.show ? `Showing ${flags.show.replace(/^.*?:\d+:/, '')}` : flags.mips && `Showing the mips of ${flags.mips}`;
  part.hidden = !shown;
  part.textContent = `${shown ?? ''} ✕`;
  subject.textContent = picture ? describe(picture) : '';
  pixel.textContent = at ? `${shown ? 'Value' : 'Output'} at (${at.join(', ')}): ${errors.length > 0 ? '…' : output}` : 'Click a pixel for its output and its values.';
  pixel.className = at ? '' : 'remark';
  debug.disabled = !picture || errors.length > 0;
  keep.disabled = Object.keys(values).length === 0;
  stage.element.classList.toggle('dimmed', errors.length > 0);
  stage.layOut();
  toolbar.update(picture);
  fields.update(picture?.fields ?? [], picture?.isLinear ?? false);
}

function showErrors(found: PlacedText[]): void {
  errors = found;
  alerts.replaceChildren(...errors.map((error) => lineOf(error, 'problem')));
  if (errors.length > 0) toolbar.setPlaying(false);
}

function showPicture(drawn: Picture, isCoarse: boolean): void {
  showErrors(drawn.errors);
  document.body.dataset.settled = String(!isCoarse);
  if (errors.length > 0) return;
  stage.show((picture = drawn));
  if (isCoarse) return;
  remarks.replaceChildren(...drawn.problems.map((problem) => lineOf(problem, 'problem')), ...drawn.notes.map((message) => lineOf({ message }, 'remark')));
  requestAnimationFrame(() => toolbar.advance());
}

function receive(message: ToPreview): void {
  if (message.type === 'choices') {
    if (message.choices.uri !== store.choices.uri) {
      picture = undefined;
      stage.clear();
    }
    title.textContent = message.title;
    store.accept(message.choices);
  } else if (message.type === 'picture') {
    showPicture(message.picture, message.isCoarse);
  } else if (message.type === 'output') {
    output = message.text;
  } else {
    showErrors([{ message: message.message }]);
  }
  update();
}

document.body.append(
  html('header', {}, title, subject, part),
  toolbar.element,
  html('main', {},
    html('section', { class: 'picture' }, alerts, stage.element, html('div', { class: 'bar' }, pixel, stage.zoomButton, debug), remarks),
    html('section', { class: 'inputs' }, html('div', { class: 'bar' }, html('h2', {}, 'Inputs'), keep, reset), fields.element)),
);
window.addEventListener('message', (event: MessageEvent<ToPreview>) => receive(event.data));
update();
store.send({ type: 'ready', choices: store.choices.uri ? store.choices : undefined });
