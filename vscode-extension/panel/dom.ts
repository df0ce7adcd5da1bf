// Builds elements. Strings only ever become text nodes or attribute values.
import type { Float } from '../src/sample';

type Attributes = Record<string, string | number>;

export function setAttributes<E extends Element>(element: E, attributes: Attributes): E {
  for (const [name, value] of Object.entries(attributes)) element.setAttribute(name, String(value));
  return element;
}

export function html<K extends keyof HTMLElementTagNameMap>(tag: K, attributes: Attributes = {}, ...children: (Node | string)[]): HTMLElementTagNameMap[K] {
  const element = setAttributes(document.createElement(tag), attributes);
  element.append(...children);
  return element;
}

export function svg<K extends keyof SVGElementTagNameMap>(tag: K, attributes: Attributes = {}): SVGElementTagNameMap[K] {
  return setAttributes(document.createElementNS('http://www.w3.org/2000/svg', tag), attributes);
}

export function formatNumber(value: Float, digits = 4): string {
  return typeof value === 'number' && !Number.isInteger(value) ? String(Number(value.toPrecision(digits))) : String(value);
}

export function formatList(values: Float[]): string {
  const text = values.map((value) => formatNumber(value)).join(', ');
  return values.length > 1 ? `(${text})` : text;
}

export function formatPercent(weight: Float, decimals = 1): string {
  return `${(100 * Number(weight)).toFixed(decimals)}%`;
}
