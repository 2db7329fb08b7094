/**
 * Text from traces must not format, link or mention anyone. Backslashes stop Markdown. A code host finds addresses,
 * mentions, issue numbers and emoji in the text afterwards, so an empty comment cuts each of them in two.
 */
export const escapeMarkdown = (text: string): string =>
  text
    .trim()
    .replace(/[\\`*_[\]<>&|~#$]|^[-+=]|(?<=^\d+)[.)]/g, '\\$&')
    .replace(/(?<=@)(?=\S)|(?<=#)(?=\d)|(?<=:)(?=\/\/|[\w\\+-]+:(?!\d))|(?<=\bwww)(?=\.)/gi, '<!-- -->');
