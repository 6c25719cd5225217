//! Makes a row from the cells of a record.

use super::columns::{Column, Columns};
use super::location::{self, Location};
use super::records::Record;
use super::row::{Connection, Line, Row};
use super::tags::Tags;
use super::titles::Role;
use super::values::{self, is_placeholder, listed};
use super::{model, name, remarks, settings};
use crate::support::failure::Failure;
use crate::support::safe_text::quoted;
use crate::target::{Target, typed};

/// `None` if the record is not a printer.
pub fn read(record: &Record, columns: &Columns, line: Line, follows_gap: bool) -> Option<Row> {
    let location = match location::read(record, columns) {
        Ok(Some(location)) if is_accident(&location, record) => return None,
        Ok(Some(location)) => Ok(location),
        Ok(None) if remarks::lacks_its_target(record, columns) => Err(location::missing()),
        Ok(None) => return None,
        Err(_) if remarks::is_prose(record, columns, follows_gap) => return None,
        Err(failure) => Err(failure),
    };
    let name = name_of(record, columns);
    let mut row = Row {
        name: name.clone().ok().flatten(),
        connection: Err(location::missing()),
        tags: tags_of(record, columns),
        line,
        note: None,
        model_note: None,
        repeats: None,
        section: None,
        unused: String::new(),
    };
    row.connection = check_shape(record, columns)
        .and(location)
        .and_then(|location| {
            let is_the_target =
                |column: &Column| location::is_spelling_of(column.cell(record), &location.target);
            if !columns.name(record).is_some_and(is_the_target) {
                name?;
            }
            connect(&mut row, location, record, columns)
        });
    Some(row)
}

/// A date passes for a file's path, `v2.1` for a host, and so does any word under Hostname.
fn is_accident(location: &Location, record: &Record) -> bool {
    let cell = location.source.cell(record);
    let is_alone = record.values().nth(1).is_none();
    let is_path = matches!(location.target, Target::Device(_));
    let is_heading = is_alone && is_path && cell.contains(' ');
    !values::is_place_to_connect(cell)
        && (is_heading
            || remarks::is_labelled(record) && !cell.starts_with(['.', '/']) && !cell.contains(':'))
}

fn check_shape(record: &Record, columns: &Columns) -> Result<(), Failure> {
    if record.has_open_quote {
        let hint = "Close the quote or remove it. Inside quotes, write a quote twice.";
        return Err(Failure::usage("a quote is never closed", hint));
    }
    let mut surplus = record.cells.iter().skip(columns.width);
    match surplus.find(|cell| !cell.value.is_empty()) {
        Some(cell) => Err(Failure::usage(
            format!("{} is beyond the last column", quoted(&cell.value)),
            "Put quotes round a cell that holds the separator, or add a column to the header.",
        )),
        None => Ok(()),
    }
}

pub fn name_of(record: &Record, columns: &Columns) -> Result<Option<String>, Failure> {
    let Some(column) = columns.name(record) else {
        return Ok(None);
    };
    let cell = column.cell(record);
    let name = match (column.role, typed::whole_number(cell)) {
        (Role::Place(kind), Some(number)) => format!("{kind}{number}"),
        // A cell of a spreadsheet may be wrapped by hand.
        _ => cell
            .replace("\r\n", " ")
            .replace(['\u{a0}', '\u{202f}', '\n', '\t'], " "),
    };
    name::check_listed(&name).map(|()| Some(name))
}

fn tags_of(record: &Record, columns: &Columns) -> Tags {
    let cell = columns
        .first(Role::Tags)
        .map_or("", |tags| tags.cell(record));
    let mut tags = Tags::new(if is_placeholder(cell) { "" } else { cell });
    for column in &columns.all {
        match (column.role, column.cell(record)) {
            (Role::Place(kind), cell) if !is_placeholder(cell) => tags.add_place(kind, cell),
            _ => {}
        }
    }
    tags
}

fn connect(
    row: &mut Row,
    location: Location,
    record: &Record,
    columns: &Columns,
) -> Result<Connection, Failure> {
    let value = |column: Option<&Column>| column.and_then(|column| column.value(record));
    let (make, named) = (value(columns.first(Role::Make)), value(columns.model()));
    let named = named.filter(|cell| !values::is_one_of(cell, "auto detect"));
    let mut resolved = model::resolve(make.unwrap_or_default(), named.unwrap_or_default())?;
    let (baud, framing) = settings::read(record, columns, location.settings)?;
    let mut unused = location.unused;
    let ports = unused.iter().filter(|column| column.role != Role::Link);
    row.unused = ports.map(|column| name::key(column.cell(record))).collect();

    let has_no_speed = matches!(location.target, Target::Tcp(_) | Target::Udp(_));
    for column in columns.all.iter().filter(|c| c.value(record).is_some()) {
        // Protocol may name the printer's language.
        let language = || model::known(column.cell(record));
        let is_unused = match column.role {
            Role::Link if language().is_some() && resolved.model.is_none() => {
                (resolved.model, resolved.note) = (language(), None);
                false
            }
            Role::Link => language().is_some_and(|model| Some(model) != resolved.model),
            role => role == Role::Unused || has_no_speed && settings::is_setting(role),
        };
        if is_unused {
            unused.push(column);
        }
    }
    // A host's name that names the printer is in use.
    unused.retain(|column| {
        columns
            .name(record)
            .is_none_or(|name| name.position != column.position)
    });
    (row.note, row.model_note) = (note_unused(unused), resolved.note);
    Ok(Connection {
        target: location.target,
        model: resolved.model,
        baud,
        framing,
    })
}

fn note_unused(mut unused: Vec<&Column>) -> Option<String> {
    unused.sort_by_key(|column| column.position);
    unused.dedup_by_key(|column| column.position);
    let labels: Vec<_> = unused.iter().map(|column| column.label()).collect();
    let has = |is_it: fn(Role) -> bool| unused.iter().any(|column| is_it(column.role));
    let mut note = format!("What is under {} is not used to connect.", listed(&labels));
    if has(|role| role == Role::Port) {
        note += " If it is the printer's TCP port, title the column \"TCP Port\".";
    }
    if has(settings::is_setting) {
        note += " A serial server's speed can be set only through rfc2217://.";
    }
    (!labels.is_empty()).then_some(note)
}
