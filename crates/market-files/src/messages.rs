//! Sentences that name settings, and keep them as data until a program spells them.

use std::fmt::Display;
use std::ops::Range;

use crate::{Key, Setting};

/// A text, and the places in it where a setting is spelled.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Message {
    text: String,
    /// In increasing order, and without overlap.
    settings: Vec<(Range<usize>, Setting)>,
}

/// Joins texts, keys, settings and statements into a [`Message`].
///
/// A literal names a setting in backquotes, as help does. Any other text is a `String`, and stays as it is.
#[macro_export]
macro_rules! message {
    ($($piece:expr),+ $(,)?) => {{
        let mut message = $crate::messages::Message::default();
        $($crate::messages::Piece::add_to($piece, &mut message);)+
        message
    }};
}

/// What [`message!`](crate::message) can join.
pub trait Piece {
    /// Appends it.
    fn add_to(self, message: &mut Message);
}

impl Piece for &'static str {
    fn add_to(self, message: &mut Message) {
        for (at, part) in self.split('`').enumerate() {
            let key = |name: &str| name.parse::<Key>().expect("a test reads every such literal");
            match part.split_once('=') {
                _ if at % 2 == 0 => message.text += part,
                Some((name, value)) => key(name).to(value).add_to(message),
                None => key(part).add_to(message),
            }
        }
    }
}

impl Piece for String {
    fn add_to(self, message: &mut Message) {
        message.text += &self;
    }
}

impl Piece for Setting {
    fn add_to(self, message: &mut Message) {
        message.add_setting(&format!("`{self}`"), self);
    }
}

impl Piece for Key {
    fn add_to(self, message: &mut Message) {
        Setting::from(self).add_to(message);
    }
}

impl Piece for &Message {
    fn add_to(self, message: &mut Message) {
        self.copy_to(message, |spelled, _| spelled.to_owned());
    }
}

impl<T: Display> From<T> for Message {
    fn from(text: T) -> Self {
        Self { text: text.to_string(), settings: Vec::new() }
    }
}

impl Message {
    pub(crate) fn text(&self) -> &str {
        &self.text
    }

    pub(crate) fn settings(&self) -> impl Iterator<Item = &Setting> + Clone {
        self.settings.iter().map(|(_, setting)| setting)
    }

    pub(crate) fn worded(&self, spell: &impl Fn(&Setting) -> String) -> Self {
        let mut worded = Self::default();
        self.copy_to(&mut worded, |_, setting| spell(setting));
        worded
    }

    fn add_setting(&mut self, spelled: &str, setting: Setting) {
        let start = self.text.len();
        self.text += spelled;
        self.settings.push((start..self.text.len(), setting));
    }

    fn copy_to(&self, target: &mut Self, respell: impl Fn(&str, &Setting) -> String) {
        let mut copied = 0;
        for (range, setting) in &self.settings {
            target.text += &self.text[copied..range.start];
            target.add_setting(&respell(&self.text[range.clone()], setting), setting.clone());
            copied = range.end;
        }
        target.text += &self.text[copied..];
    }
}
