declare module "porter2" {
  export function stem(word: string): string;
}

declare module "opencc-js/dict/*" {
  /** Pairs of characters, as in "圖 图|書 书". */
  const pairs: string;
  export default pairs;
}
