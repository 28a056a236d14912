// Keeps the articles of a list page apart. `shortcodes/src/articles.rs` has the same rule for the build.

function outermostArticle(element: Element): Element | null {
  return element.closest("article:not(article *)");
}

/** The scope of each element. Unless two articles hold some of them, the page is no list. */
export function articleScopes(elements: Element[]): (element: Element) => string {
  const articles = new Set(elements.flatMap((element) => outermostArticle(element) ?? []));
  const scopes = new Map<Element | null, string>();
  for (const article of articles.size > 1 ? articles : []) {
    const title = article.querySelector("h1, h2, h3, h4, h5, h6")?.textContent ?? "";
    let scope = `#${title.trim().replace(/\s+/g, " ")}`;
    while ([...scopes.values()].includes(scope)) scope += "+";
    scopes.set(article, scope);
  }
  return (element) => scopes.get(outermostArticle(element)) ?? "";
}
