//! The columns of one table: known by their titles, or else by what they hold.

use super::content::{self, Content};
use super::name;
use super::records::{Record, Records};
use super::titles::{self, Role};
use super::values::{self, is_no_value, is_one_of};
use crate::support::failure::Failure;
use crate::support::safe_text::quoted;

const MOST_READ: usize = 64;

pub struct Column {
    pub position: usize,
    pub role: Role,
    /// Empty in a list without a header.
    pub title: String,
}

impl Column {
    /// What to call it in a sentence.
    pub fn label(&self) -> String {
        match self.title.as_str() {
            "" => format!("column {}", self.position + 1),
            title => quoted(title),
        }
    }

    /// Empty where the row is short.
    pub fn cell<'r>(&self, record: &'r Record) -> &'r str {
        record
            .cells
            .get(self.position)
            .map_or("", |cell| &cell.value)
    }

    /// `None` for `N/A` and the like too.
    pub fn value<'r>(&self, record: &'r Record) -> Option<&'r str> {
        Some(self.cell(record)).filter(|cell| !is_no_value(cell))
    }
}

pub struct Columns {
    /// Only those that are read.
    pub all: Vec<Column>,
    pub width: usize,
    pub has_header: bool,
}

impl Columns {
    pub fn new(header: Option<&Record>, body: Records) -> Result<Self, Failure> {
        let cells = header.iter().flat_map(|header| &header.cells);
        let texts: Vec<&str> = cells.map(|cell| &*cell.value).collect();
        check_ours_are_single(&texts)?;
        let mut roles: Vec<_> = texts.iter().map(|title| titles::role(title)).collect();
        let contents = content::sample(&roles, body);
        if header.is_none() {
            roles.resize(contents.len(), Role::Unknown);
        }
        let is_titled = |at: usize| texts.get(at).is_some_and(|title| !title.is_empty());
        let has_address = roles
            .iter()
            .any(|role| matches!(role, Role::Target | Role::Address | Role::Host));
        let has_target = roles.contains(&Role::Target);
        for at in 0..roles.len() {
            let content = contents.get(at).copied().flatten();
            let follows_address = at > 0 && roles[at - 1].locates();
            roles[at] = match (roles[at], content) {
                (Role::Unknown, Some(content)) if header.is_none() => match content {
                    Content::Number if follows_address => Role::Port,
                    Content::Text if !roles.contains(&Role::Name(0)) => Role::Name(0),
                    content => content.role().unwrap_or(Role::Unused),
                },
                (Role::Unknown, Some(Content::Target)) if has_address => Role::Unused,
                (Role::Unknown, Some(Content::Number)) if follows_address && !is_titled(at) => {
                    Role::Unused
                }
                (Role::Unknown, Some(Content::Target)) => Role::Address,
                (Role::Name(_) | Role::Place(_), Some(Content::Target)) if !has_address => {
                    Role::Address
                }
                (Role::Vague, content) => vague(texts[at], content, has_address),
                // Beside our own columns, a network port's speed was always passed over.
                (Role::Baud, Some(Content::Text | Content::Number))
                    if titles::ours(texts[at]).is_none() && has_target =>
                {
                    Role::Unused
                }
                (role, _) => role,
            };
        }
        let is_read = |role| !matches!(role, Role::Unknown | Role::Unrelated);
        let read = roles.iter().enumerate().filter(|(_, role)| is_read(**role));
        let all: Vec<_> = read
            .map(|(position, &role)| Column {
                position,
                role,
                title: texts.get(position).copied().unwrap_or_default().into(),
            })
            .collect();
        if all.len() > MOST_READ {
            let message = format!("more than {MOST_READ} columns describe the printer");
            return Err(Failure::usage(
                message,
                "Put each printer on a line of its own.",
            ));
        }
        Ok(Self {
            all,
            width: roles.len(),
            has_header: header.is_some(),
        })
    }

    pub fn with(&self, role: Role) -> impl Iterator<Item = &Column> {
        self.all.iter().filter(move |column| column.role == role)
    }

    /// Ours first, where a synonym stands beside it.
    pub fn first(&self, role: Role) -> Option<&Column> {
        let is_synonym = |column: &&Column| titles::ours(&column.title).is_none();
        self.with(role).min_by_key(is_synonym)
    }

    /// Without a better one, the lane's number or the host's name is the printer's name.
    pub fn name(&self, record: &Record) -> Option<&Column> {
        let has_address = self.with(Role::Address).next().is_some();
        let rank = |column: &Column| match column.role {
            Role::Name(rank) => Some(rank),
            Role::Place("lane" | "register" | "till" | "station") => Some(4),
            Role::Host if has_address => Some(4),
            _ => None,
        };
        let named = self.all.iter().filter(|column| {
            rank(column).is_some() && !values::is_placeholder(column.cell(record))
        });
        named.min_by_key(|column| rank(column))
    }

    pub fn model(&self) -> Option<&Column> {
        (0..3).find_map(|rank| self.first(Role::Model(rank)))
    }

    pub fn locate(&self) -> bool {
        self.all.iter().any(|column| column.role.locates())
    }
}

fn check_ours_are_single(texts: &[&str]) -> Result<(), Failure> {
    for (title, role) in titles::OURS {
        let matching = texts.iter().filter(|text| titles::ours(text) == Some(role));
        if matching.count() > 1 {
            let message = format!("the header has two \"{title}\" columns");
            return Err(Failure::usage(message, "Rename or remove one of them."));
        }
    }
    Ok(())
}

/// `Address` may be a street's, `Serial` a serial number, and `Speed` that of the paper.
fn vague(title: &str, content: Option<Content>, has_address: bool) -> Role {
    let title = name::compact(title);
    let may_name = !is_one_of(
        &title,
        "serial serialnumber serialno speed settings mode network dns",
    ) && !["addr", "adres", "typ", "product"]
        .iter()
        .any(|part| title.contains(part));
    match content {
        Some(Content::Target) if title == "dns" => Role::Unrelated,
        Some(Content::Target) if title == "description" && has_address => Role::Unused,
        Some(Content::Model) if title == "description" => Role::Unknown,
        Some(Content::Model) => Role::Model(2),
        Some(content) if content.role().is_some() => content.role().unwrap_or(Role::Unknown),
        _ if is_one_of(&title, "address addr printeraddress") && !has_address => Role::Address,
        _ if title == "description" => Role::Name(6),
        _ if may_name && title.len() > 3 => Role::Name(3),
        _ => Role::Unknown,
    }
}
