//! The answers of one agent. Looking up one that has not come notes its question as open, so the
//! code that reads the objects is also the list of what to ask.

use std::collections::BTreeMap;

use super::message::{Oid, Request, Response, Value};

const MOST_ANSWERS: usize = 128;

#[derive(Clone, Default)]
pub struct Answers(BTreeMap<i64, Option<(Oid, Value)>>);

impl Answers {
    pub fn add(&mut self, response: Response) {
        if self.0.len() < MOST_ANSWERS {
            self.0.insert(response.id, response.object);
        }
    }

    pub fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    pub fn reader(&self) -> Reader<'_> {
        Reader {
            answers: self,
            open: Vec::new(),
        }
    }
}

pub struct Reader<'a> {
    answers: &'a Answers,
    /// What was looked up and has no answer yet.
    pub open: Vec<Request>,
}

impl<'a> Reader<'a> {
    fn answer(&mut self, request: Request) -> Option<&'a (Oid, Value)> {
        let answer = self.answers.0.get(&request.id());
        if answer.is_none() && !self.open.contains(&request) {
            self.open.push(request);
        }
        answer?.as_ref()
    }

    pub fn get(&mut self, oid: &[u32]) -> Option<&'a Value> {
        let (name, value) = self.answer(Request::Get(oid.into()))?;
        (name == oid).then_some(value)
    }

    pub fn integer(&mut self, oid: &[u32]) -> Option<i64> {
        match self.get(oid)? {
            Value::Integer(number) => Some(*number),
            _ => None,
        }
    }

    pub fn octets(&mut self, oid: &[u32]) -> Option<&'a [u8]> {
        match self.get(oid)? {
            Value::Octets(bytes) => Some(bytes),
            _ => None,
        }
    }

    /// The first rows under `prefix`, each by its index. It stops when the names stop rising.
    pub fn walk(&mut self, prefix: &[u32], most: usize) -> Vec<(&'a [u32], &'a Value)> {
        let mut last = prefix.to_vec();
        let rows = (0..most).map_while(|_| {
            let (name, value) = self.answer(Request::GetNext(last.clone()))?;
            let index = name.strip_prefix(prefix).filter(|_| *name > last)?;
            last.clone_from(name);
            Some((index, value))
        });
        rows.collect()
    }
}
