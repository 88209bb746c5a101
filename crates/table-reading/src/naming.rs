//! What the options that name a column without its table mean: a heading, a letter, or several.

use market_files::Error;
use market_files::phrases::{quoted, some};
use market_files::statement::{TableId, TableKind};

use crate::select::lettered;
use crate::settings::Options;
use crate::table::Tableset;

impl Tableset {
    fn has_heading(&self, heading: &str) -> bool {
        self.all().any(|table| !table.headed(heading).is_empty())
    }

    /// Settles the columns of the order and the quotas. A heading wins over any other meaning of its text.
    pub fn resolve(&mut self, options: &mut Options) -> Result<(), Error> {
        if let Some(order) = options.order.as_mut().filter(|it| !self.has_heading(&it.headings[0]))
        {
            order.headings = order.headings[0].split(',').map(|it| it.trim().to_owned()).collect();
        }
        let quotas = options.quotas.iter_mut().chain(&mut options.reserves);
        for quota in quotas.filter(|it| !self.has_heading(&it.heading)) {
            let Some(value) = &quota.value else { continue };
            let ends = value.match_indices(':').map(|colon| colon.0).chain([value.len()]);
            let longer = ends.flat_map(|end| {
                [":", ": ", " : "]
                    .map(|colon| (format!("{}{colon}{}", quota.heading, &value[..end]), end))
            });
            if let Some((heading, end)) = longer.into_iter().find(|it| self.has_heading(&it.0)) {
                (quota.value, quota.heading) =
                    (value.get(end + 1..).map(|it| it.trim().to_owned()), heading);
            }
        }
        let texts = options.id_columns.iter().chain(&options.ignored).chain(options.attributes());
        for text in Vec::from_iter(texts.filter(|text| !self.has_heading(text))) {
            let Some((id, column)) = self.by_letter(text)? else { continue };
            let mut tables = self.left.iter_mut().chain(&mut self.right).chain(&mut self.facts);
            let table = tables.find(|table| table.id == id && column < table.width());
            table.into_iter().for_each(|table| table.lettered.push((text.clone(), column)));
        }
        Ok(())
    }

    /// The column that `C` or `roster.C` stands for. A letter alone is in the one table about the applicants.
    fn by_letter(&self, text: &str) -> Result<Option<(TableId, usize)>, Error> {
        if let Some((table, letters)) = text.split_once('.') {
            return Ok(table.parse().ok().zip(lettered(letters)));
        }
        let Some(column) = lettered(text) else { return Ok(None) };
        let kinds = [TableKind::Left, TableKind::Attributes, TableKind::Roster];
        let tables =
            self.all().filter(|table| kinds.contains(&table.id.kind()) && column < table.width());
        match Vec::from_iter(tables.map(|table| table.id))[..] {
            [] => Ok(None),
            [only] => Ok(Some((only, column))),
            ref several => {
                let ways = some(several.iter().map(|id| format!("{id}.{text}")));
                Err(Error::ambiguous(format!("several tables have a column {}", quoted(text)))
                    .advise(format!("write one of {ways}")))
            }
        }
    }
}
