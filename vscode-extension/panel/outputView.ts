// The shader's output around the chosen pixel. A click or an arrow key chooses another.
import type { Run } from '../src/sample';
import { html } from './dom';
import { Handle } from './handle';
import { clamp, type Point } from './plane';
import type { Session } from './session';

export class OutputView {
  private readonly image = html('img', { alt: '', draggable: 'false' });
  private readonly frame = html('div', { class: 'frame' }, this.image);
  private readonly whyNot = html('p', { class: 'remark' });
  private readonly square = html('div', { class: 'square output' }, this.frame, this.whyNot);
  private readonly caption = html('span', { class: 'remark' });
  readonly element = html('section', {}, html('h2', {}, 'Output', this.caption), this.square);
  private readonly handle: Handle;
  /** The picture's share of the square. */
  private extent: Point = [1, 1];

  constructor(private readonly session: Session) {
    const choose = (to: (axis: 0 | 1, from: number, length: number) => number): void => {
      const { output, answer, overrides } = session;
      const at = overrides.at ?? answer?.sample.run?.at;
      if (!output?.image || !at) return;
      const along = (axis: 0 | 1): number => {
        const [first, length] = [output.origin[axis], output.size[axis]];
        return first + clamp(to(axis, (at[axis] ?? 0) - first, length), 0, length - 1);
      };
      session.setPixel([along(0), along(1), ...at.slice(2)]);
    };
    this.handle = new Handle(this.square, 'Chosen pixel', {
      moveTo: (place) => choose((axis, _, length) => Math.floor(length * (0.5 + (place[axis] - 0.5) / this.extent[axis]))),
      moveBy: (steps) => choose((axis, from) => from + steps[axis]),
    }, true);
  }

  update(run: Run | undefined): void {
    const { output } = this.session;
    this.element.hidden = !run || !output;
    if (!run || !output) return;
    this.caption.textContent = `at ${run.at.join(', ')}`;
    this.whyNot.textContent = output.whyNot ? `No picture: ${output.whyNot}.` : '';
    this.frame.hidden = this.handle.element.hidden = !output.image;
    if (!output.image) return;
    if (this.image.src !== output.image) this.image.src = output.image;
    const { origin, size } = output;
    this.extent = [size[0] / Math.max(...size), size[1] / Math.max(...size)];
    this.frame.style.width = `${100 * this.extent[0]}%`;
    this.frame.style.height = `${100 * this.extent[1]}%`;
    const place = (axis: 0 | 1): number => 0.5 + (((run.at[axis] ?? 0) + 0.5 - origin[axis]) / size[axis] - 0.5) * this.extent[axis];
    this.handle.show([place(0), place(1)]);
  }
}
