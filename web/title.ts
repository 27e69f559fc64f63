import { useEffect } from "preact/hooks";

/** The server puts the library's name in the page's title. */
export const SITE_NAME = document.title;

/** Nothing leaves the title to another part of the page. */
export function useTitle(subject: string | undefined): void {
  useEffect(() => {
    if (subject !== undefined) document.title = [subject, SITE_NAME].filter(Boolean).join(" · ");
  }, [subject]);
}
