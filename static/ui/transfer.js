// Handing things to the visitor: through the clipboard, or as a file.

import { byId, html } from "./dom.js";
import { toast } from "./notices.js";

/**
 * @param {string} text
 * @param {string} confirmation
 * @returns {Promise<void>}
 */
export async function copy(text, confirmation) {
  try {
    await navigator.clipboard.writeText(text);
    toast(confirmation);
  } catch {
    // A page that is served over plain HTTP has no clipboard.
    const field = byId("copy-text", HTMLTextAreaElement);
    field.value = text;
    byId("copy-dialog", HTMLDialogElement).showModal();
    field.select();
  }
}

/**
 * @param {string} text
 * @param {string | null | undefined} title
 * @param {string} extension
 */
export function download(text, title, extension) {
  const href = URL.createObjectURL(new Blob([text]));
  const words = title?.replace(/\.(sok|xsb|slc|txt|json)$/i, "").match(/[\p{L}\p{N}]+/gu);
  const name = words?.join("-").slice(0, 80) ?? "sokod";
  html("a", { href, download: `${name}.${extension}` }).click();
  setTimeout(() => URL.revokeObjectURL(href), 60_000);
}
