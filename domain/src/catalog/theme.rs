//! The look that the `CICD` parameter picks.

use base64::Engine;
use base64::engine::general_purpose::STANDARD;
use serde::{Deserialize, Serialize};

use crate::text::{Name, checked_string};
use crate::{Refusal, ThemeId};

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Theme {
    pub id: ThemeId,
    pub name: Name,
    /// In a catalog, an image file or a `data:` address. The store keeps the content apart, and its media type here.
    #[serde(default)]
    pub logo: Option<String>,
    #[serde(default)]
    pub primary_color: Option<Color>,
    #[serde(default)]
    pub header_color: Option<Color>,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Logo {
    pub media_type: String,
    pub content: Vec<u8>,
}

impl Logo {
    pub fn data_address(&self) -> String {
        format!("data:{};base64,{}", self.media_type, STANDARD.encode(&self.content))
    }
}

checked_string!(
    /// `#rrggbb`, and so safe to put into a stylesheet.
    Color,
    |text: &str| match text.trim().strip_prefix('#') {
        Some(digits) if digits.len() == 6 && digits.chars().all(|c| c.is_ascii_hexdigit()) => {
            Ok(format!("#{}", digits.to_lowercase()))
        }
        _ => Err(Refusal::BadColor { value: text.to_owned() }),
    }
);

impl Color {
    /// Black or white, whichever reads better on this colour. One of them always reaches WCAG's 4.5 to 1.
    pub fn ink(&self) -> &'static str {
        let channel = |at: usize| {
            let value = f64::from(u8::from_str_radix(&self.0[at..at + 2], 16).unwrap_or(0)) / 255.0;
            if value <= 0.04045 { value / 12.92 } else { ((value + 0.055) / 1.055).powf(2.4) }
        };
        let luminance = 0.2126 * channel(1) + 0.7152 * channel(3) + 0.0722 * channel(5);
        if luminance > 0.179 { "#000000" } else { "#ffffff" }
    }
}
