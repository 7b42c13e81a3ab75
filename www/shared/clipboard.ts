import { errorNotice } from "./failure.ts";

/** The older way, which is the only one over plain HTTP. */
function copyBySelection(text: string): void {
  const [focused, area] = [document.activeElement, Object.assign(document.createElement("textarea"), { value: text })];
  area.readOnly = true;
  area.style.cssText = "position: fixed; top: 0; opacity: 0";
  document.body.append(area);
  area.select();
  const isCopied = document.execCommand("copy");
  area.remove();
  if (focused instanceof HTMLElement) focused.focus();
  if (!isCopied) throw errorNotice("not_copied", "This browser would not copy. Download the table as CSV instead.");
}

async function write(text: Promise<string>): Promise<void> {
  if (typeof ClipboardItem === "undefined") return navigator.clipboard.writeText(await text);
  // Safari allows a write only during the press, so it is given the text as a promise.
  const blob = text.then((value) => new Blob([value], { type: "text/plain" }));
  return navigator.clipboard.write([new ClipboardItem({ "text/plain": blob })]);
}

export async function copyText(text: Promise<string>): Promise<void> {
  await write(text).catch(async () => copyBySelection(await text));
}
