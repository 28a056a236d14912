//! Keeps the articles of a list page apart. `assets/src/page/articles.ts` has the same rule for the browser.

use std::ops::Range;

/// An `<article>` that is in no other.
pub struct Article {
    pub span: Range<usize>,
    /// The text of its first heading.
    pub title: String,
}

/// A `T` for each article that needs one, and one for the rest of the page.
pub struct Articles<T> {
    own: Vec<(Range<usize>, T)>,
    rest: T,
}

impl<T> Articles<T> {
    /// Unless two articles hold some of `places`, the page is no list, and has one `T`. `make` gets the
    /// scope, under which readers' work is saved: a title still holds when a new post comes first.
    pub fn new(
        articles: &[Article],
        places: impl Iterator<Item = usize>,
        make: impl Fn(&str) -> T,
    ) -> Self {
        let places: Vec<_> = places.collect();
        let is_used = |article: &&Article| places.iter().any(|at| article.span.contains(at));
        let used: Vec<_> = articles.iter().filter(is_used).collect();
        let (mut own, mut scopes) = (Vec::new(), Vec::new());
        for article in used.iter().filter(|_| used.len() > 1) {
            let mut scope =
                format!("#{}", Vec::from_iter(article.title.split_whitespace()).join(" "));
            while scopes.contains(&scope) {
                scope.push('+');
            }
            own.push((article.span.clone(), make(&scope)));
            scopes.push(scope);
        }
        Self { own, rest: make("") }
    }

    pub fn at(&mut self, place: usize) -> &mut T {
        let own = self.own.iter_mut().find(|(span, _)| span.contains(&place));
        own.map_or(&mut self.rest, |(_, value)| value)
    }

    pub fn all(&mut self) -> impl Iterator<Item = &mut T> {
        self.own.iter_mut().map(|(_, value)| value).chain([&mut self.rest])
    }
}
