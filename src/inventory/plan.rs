//! Chooses the cells that a saved printer goes into.

use super::columns::{Column, Columns};
use super::editor::Editor;
use super::facts::address_of;
use super::location::{self, Location};
use super::records::Record;
use super::table::Table;
use super::titles::{OURS, Role};
use super::{Connection, NewRow, clues, model, settings};
use crate::target::Target;

type Cells = Vec<(usize, String)>;

/// Chooses a column for each value, and adds one of ours where the table has none.
pub struct Plan<'c> {
    columns: &'c Columns,
    /// How the row to change, or else the row above, gives its target.
    example: Option<Location<'c>>,
    pub titles: Cells,
}

impl<'c> Plan<'c> {
    pub fn new(columns: &'c Columns, example: Option<&Record>) -> Self {
        Self {
            columns,
            example: example.and_then(|record| location::read(record, columns).ok()?),
            titles: Vec::new(),
        }
    }

    pub fn width(&self) -> usize {
        self.columns.width + self.titles.len()
    }

    pub fn add_titles(&mut self, table: &Table, editor: &mut Editor) {
        if let Some(header) = &table.header {
            editor.set(header, &std::mem::take(&mut self.titles));
        }
    }

    /// An empty value needs no new column.
    fn put(&mut self, cells: &mut Cells, column: Option<&Column>, ours: Role, value: String) {
        let title = OURS
            .iter()
            .find(|(_, role)| *role == ours)
            .map(|(title, _)| *title);
        let added = self.titles.iter().find(|(_, own)| Some(&**own) == title);
        let known = column
            .map(|column| column.position)
            .or(added.map(|(at, _)| *at));
        let position = known.or_else(|| {
            let title = title.filter(|_| !value.is_empty())?;
            self.titles.push((self.width(), title.into()));
            Some(self.width() - 1)
        });
        cells.extend(position.map(|position| (position, value)));
    }

    pub fn new_row(&mut self, row: &NewRow) -> Cells {
        let (columns, new, mut cells) = (self.columns, &row.connection, Cells::new());
        let name = (0..4).find_map(|rank| columns.first(Role::Name(rank)));
        self.put(&mut cells, name, Role::Name(0), row.name.clone());
        self.put_target(&mut cells, &new.target);
        let model = new.model.map_or("", |model| model.id);
        self.put(&mut cells, columns.model(), Role::Model(0), model.into());
        self.put_settings(&mut cells, new);
        cells
    }

    /// A cell that already means the right thing keeps its spelling. A value that `new` lacks is
    /// cleared when the target changes, since it described what used to be there.
    pub fn changes(
        &mut self,
        new: &Connection,
        old: Option<&Connection>,
        record: &Record,
    ) -> Cells {
        let mut cells = Cells::new();
        let kept = old.filter(|old| old.target == new.target);
        if kept.is_none() {
            self.put_target(&mut cells, &new.target);
            let sources = self
                .example
                .iter()
                .flat_map(|at| [Some(at.source), at.port_source]);
            for column in sources.flatten() {
                if cells.iter().all(|(at, _)| *at != column.position) {
                    cells.push((column.position, String::new()));
                }
            }
        }
        if old.is_none() {
            // The port may be what made the row a bad one.
            let port = address_of(&new.target).map(|address| address.port.to_string());
            let is_stale = |cell: &str| {
                !clues::is_switch_port(cell) && cell.len() > 2 && Some(cell) != port.as_deref()
            };
            let stale = self
                .columns
                .with(Role::Port)
                .filter(|c| c.value(record).is_some_and(is_stale));
            let stale: Vec<_> = stale
                .filter(|c| cells.iter().all(|(at, _)| *at != c.position))
                .collect();
            cells.extend(stale.iter().map(|column| (column.position, String::new())));
        }
        if old.is_none_or(|old| old.model != new.model) && (kept.is_none() || new.model.is_some()) {
            let column = self.columns.model();
            let label = column.and_then(|column| column.value(record));
            let value = new
                .model
                .map(|model| model::spell(model, label.unwrap_or_default()));
            self.put(
                &mut cells,
                column,
                Role::Model(0),
                value.unwrap_or_default(),
            );
        }
        let differs = old.is_none_or(|old| old.baud != new.baud || old.framing_differs(new));
        if differs && (kept.is_none() || new.baud.is_some() || new.framing.is_some()) {
            let mut all = Cells::new();
            self.put_settings(&mut all, new);
            let cell = |at: usize| record.cells.get(at).map_or("", |cell| &*cell.value);
            let role = |at| {
                self.columns
                    .all
                    .iter()
                    .find(|c| c.position == at)
                    .map(|c| c.role)
            };
            let is_right = |at| role(at).is_some_and(|role| settings::says(cell(at), role, new));
            cells.extend(all.into_iter().filter(|(at, _)| !is_right(*at)));
        }
        cells.retain(|(at, value)| !value.is_empty() || *at < record.cells.len());
        cells
    }

    fn put_target(&mut self, cells: &mut Cells, target: &Target) {
        let columns = self.columns;
        let is_network = address_of(target).is_some();
        let roles: &[Role] = match target {
            Target::Device(_) => &[Role::ComPort, Role::Address, Role::Port],
            _ => &[Role::Address, Role::Host],
        };
        let alike = self
            .example
            .as_ref()
            .filter(|at| address_of(&at.target).is_some() == is_network);
        let column = columns.first(Role::Target).or(alike.map(|at| at.source));
        let column = column.or_else(|| roles.iter().find_map(|&role| columns.first(role)));
        // Port may be the switch's, unless the example shows otherwise.
        let port = self.example.as_ref().and_then(|at| at.port_source);
        let port = port
            .filter(|column| column.role != Role::Link)
            .or(columns.first(Role::TcpPort));
        let is_ours = column.is_none_or(|column| column.role == Role::Target);
        let value = match (target, port) {
            (Target::Tcp(address), Some(port)) if address.port >= 1024 => {
                cells.push((port.position, address.port.to_string()));
                address.host.clone()
            }
            (Target::Tcp(address), _) if !is_ours => address.to_string(),
            _ => target.to_string(),
        };
        // A host's short name is no target by itself.
        let is_short = !value.contains(['.', ':']) && is_network;
        let value = if is_short {
            format!("tcp://{value}")
        } else {
            value
        };
        self.put(cells, column, Role::Target, value);
    }

    fn put_settings(&mut self, cells: &mut Cells, new: &Connection) {
        let columns = self.columns;
        let baud = new.baud.map(|baud| baud.to_string()).unwrap_or_default();
        self.put(cells, columns.first(Role::Baud), Role::Baud, baud);
        let has_parts = settings::PARTS
            .iter()
            .all(|&role| columns.first(role).is_some());
        for role in settings::PARTS.into_iter().chain([Role::Framing]) {
            let column = columns.first(role);
            if column.is_some() || !has_parts {
                let value = new
                    .framing
                    .and_then(|framing| settings::spell(framing, role));
                self.put(cells, column, role, value.unwrap_or_default());
            }
        }
    }
}
