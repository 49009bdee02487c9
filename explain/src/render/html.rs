//! The frame that all of ferritic's HTML pages share.

use maud::{DOCTYPE, Markup, PreEscaped, html};

/// The style sheet is not escaped, so it must be one of ferritic's own.
pub fn html_document(title: &str, style: &'static str, body: Markup) -> String {
    let page = html! {
        (DOCTYPE)
        html lang="en" {
            head {
                meta charset="utf-8";
                meta name="viewport" content="width=device-width, initial-scale=1";
                title { (title) }
                style { (PreEscaped(style)) }
            }
            body { (body) }
        }
    };
    page.into_string()
}
