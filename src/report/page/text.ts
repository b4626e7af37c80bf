// Names and program text can have any length, and a page cannot.
import { label, shortened, visible } from "../../core/wording.js";
import { markup, type Markup } from "../../page/markup.js";

const MAX_NAME_LENGTH = 80;

export const nameOf = (name: string): string => label(shortened(name, MAX_NAME_LENGTH));

export const codeOf = (text: string, longest: number): Markup =>
  markup`<code>${visible(shortened(text, longest).replace(/\s*\n\s*/g, " "))}</code>`;
