//! A front from any tool: our front file, our CSV, or two columns of numbers.

use std::path::{Path, PathBuf};

use super::FrontFile;
use super::criteria::Criteria;
use super::decimal_mark::DecimalMark;
use super::files_read::Role;
use super::fleet_front_csv::{self, FleetFront};
use super::text::{numbered_lines, quoted, read_front};
use crate::error::{Error, Result};
use crate::model::{ObjectivePair, OtherCosts};
use crate::pareto::Point;
use crate::pareto::indicators::non_dominated;

const LAYOUT: &str = "give a front file, or two numbers a line: fuel cost, then driver cost";

pub struct AnyFront {
    /// The path as given.
    pub name: String,
    pub points: Vec<Point>,
    /// None if nothing says what the points are.
    pub objectives: Option<ObjectivePair>,
    pub other_costs: OtherCosts,
    pub criteria: Criteria,
    /// The customers that its plans leave out, if it says.
    unserved: Option<Vec<usize>>,
    /// The rest, if it was a front file.
    pub file: Option<FrontFile>,
}

impl AnyFront {
    pub fn of_file(name: String, file: FrontFile) -> Self {
        Self {
            name,
            points: file.points(),
            objectives: Some(file.objectives()),
            other_costs: OtherCosts::of(
                file.solutions.iter().map(|plan| [plan.fixed_cost, plan.distance_cost + plan.lateness_cost]),
            ),
            criteria: file.named_criteria(),
            unserved: Some(file.unserved.iter().map(|order| order.customer).collect()),
            file: Some(file),
        }
    }

    pub fn of_points(name: String, points: Vec<Point>, objectives: Option<ObjectivePair>) -> Self {
        Self {
            name,
            points,
            objectives,
            other_costs: OtherCosts::Wages,
            criteria: Criteria::default(),
            unserved: None,
            file: None,
        }
    }

    /// The front file, for what needs more than points.
    pub fn require_routes(&self) -> Result<&FrontFile> {
        self.file.as_ref().ok_or_else(|| {
            Error::input("two columns of numbers hold no routes to map")
                .in_file(self.name.as_ref())
                .remedy("give a front file first")
        })
    }

    /// The fronts in a file: one, or each run of a file in which blank lines or comments set runs apart.
    pub fn load(path: &Path) -> Result<Vec<Self>> {
        let (text, name) = (read_front(path, Role::Measured)?, path.display().to_string());
        if text.trim_start().starts_with('{') {
            let file = FrontFile::parse(&text).map_err(|error| error.in_file(path))?;
            return Ok(vec![Self::of_file(name, file)]);
        }
        if let Some(front) = fleet_front_csv::read(&text) {
            let FleetFront { points, objectives, other_costs, unserved, criteria } =
                front.map_err(|error| error.in_file(path))?;
            return Ok(vec![Self {
                other_costs,
                unserved,
                criteria,
                ..Self::of_points(name, points, Some(objectives))
            }]);
        }
        let (runs, objectives) = read_columns(&text).map_err(|error| error.in_file(path))?;
        let is_alone = runs.len() == 1;
        let run = |(points, number)| {
            let name = if is_alone { name.clone() } else { format!("{name}, run {number}") };
            Self::of_points(name, points, objectives)
        };
        Ok(runs.into_iter().zip(1..).map(run).collect())
    }

    pub fn load_all(paths: &[PathBuf]) -> Result<Vec<Self>> {
        let files = paths.iter().map(|path| Self::load(path)).collect::<Result<Vec<_>>>()?;
        Ok(files.into_iter().flatten().collect())
    }

    /// The points that indicators count: none that is dominated or a copy, unless another relation kept them.
    pub fn scored_points(&self) -> Vec<Point> {
        match self.file.as_ref().and_then(FrontFile::dominance) {
            None | Some("pareto") if self.criteria.names.is_empty() => non_dominated(&self.points),
            _ => self.points.clone(),
        }
    }

    /// The named criteria in which these fronts are measured and drawn, if they are.
    pub fn shared_criteria(fronts: &[Self]) -> Option<&[String]> {
        Criteria::shared(fronts.iter().map(|front| &front.criteria))
    }

    /// Points of different objectives have no common scale.
    pub fn require_same_objectives(fronts: &[Self]) -> Result<()> {
        let Some([(first, own), (other, theirs)]) = first_difference(fronts, |front| front.objectives) else {
            return Ok(());
        };
        let (own, theirs) = (own.name(), theirs.name());
        Err(Error::input(format!("{first} has the objectives `{own}`, but {other} has `{theirs}`"))
            .remedy("solve both with the same `objectives` setting"))
    }

    /// Reasons why comparing these fronts may mislead.
    pub fn mismatches(fronts: &[Self]) -> Vec<String> {
        let differing = |what: &str, value: &dyn Fn(&FrontFile) -> Option<String>| {
            let [(first, _), (other, _)] = first_difference(fronts, |front| value(front.file.as_ref()?))?;
            Some(format!("{first} and {other} come from different {what}, so their costs may not be comparable"))
        };
        let orders = first_difference(fronts, |front| front.unserved.clone()).map(|[(first, own), (other, theirs)]| {
            let (own, theirs) = (own.len(), theirs.len());
            format!("{first} and {other} serve different orders (they leave out {own} and {theirs}), so their costs are not comparable")
        });
        let instances = differing("instances", &|file| Some(file.instance.as_ref()?.fingerprint.clone()));
        let settings = differing("settings", &|file| Some(format!("{:?}", file.settings.as_ref()?)));
        instances.into_iter().chain(settings).chain(orders).collect()
    }
}

/// The first front that has a value and the first that has another, each by name with its value.
fn first_difference<T: PartialEq>(
    fronts: &[AnyFront],
    value: impl Fn(&AnyFront) -> Option<T>,
) -> Option<[(&str, T); 2]> {
    let mut known = fronts.iter().filter_map(|front| Some((front.name.as_str(), value(front)?)));
    let first = known.next()?;
    let other = known.find(|other| other.1 != first.1)?;
    Some([first, other])
}

/// The points of each run, and their objectives if the headings name them.
pub(super) fn read_columns(text: &str) -> Result<(Vec<Vec<Point>>, Option<ObjectivePair>)> {
    let lines = numbered_lines(text).filter(|(_, line)| !is_comment(line) && !line.starts_with("sep="));
    let mut rows: Vec<(usize, Vec<&str>)> = lines.map(|(number, line)| (number, split(line))).collect();
    rows.retain(|(_, cells)| cells.iter().any(|cell| !cell.is_empty()));
    // Titles and headings: the leading rows in which nothing looks like a number.
    let is_number = |cell: &&str| {
        cell.replace(',', ".").parse::<f64>().is_ok() || cell.starts_with(|first: char| first.is_ascii_digit())
    };
    let first_data = rows.iter().position(|(_, cells)| cells.iter().take(2).any(is_number)).unwrap_or(rows.len());
    let (headings, rows) = (first_data.checked_sub(1).map_or(&[][..], |at| &rows[at].1), &rows[first_data..]);
    let find = |words: &[&str]| {
        headings.iter().position(|heading| words.iter().any(|word| heading.to_lowercase().contains(word)))
    };
    let headed = |objectives: ObjectivePair, first: &[&str], second: &[&str]| {
        let columns = [find(first)?, find(second)?];
        let fits = rows.first().is_some_and(|row| row.1.len() == headings.len());
        (columns[0] != columns[1] && fits).then_some((objectives, columns))
    };
    let named = headed(ObjectivePair::FuelAndWages, &["fuel"], &["driver", "wage"])
        .or_else(|| headed(ObjectivePair::Co2AndCost, &["co2"], &["total"]));
    let (columns, width) = named.map_or(([0, 1], 2), |(_, columns)| (columns, headings.len()));
    if let Some((line, cells)) = rows.iter().find(|(_, cells)| cells.len() != width) {
        let cause = format!("{} has {} values, not {width}", quoted(&cells.join(" ")), cells.len());
        return Err(Error::input(cause).at_line(*line).remedy(LAYOUT));
    }
    if rows.is_empty() {
        return Err(Error::input("there are no points").remedy(LAYOUT));
    }
    let mark = DecimalMark::of(rows.iter().flat_map(|(_, cells)| columns.map(|column| cells[column])), false);
    let point = |cells: &[&str]| {
        Ok([mark.parse(cells[columns[0]], "the fuel cost")?, mark.parse(cells[columns[1]], "the driver cost")?])
    };
    // Only moocore's layout has runs. In a spreadsheet's, an empty row means nothing.
    let is_plain =
        headings.is_empty() && numbered_lines(text).all(|(_, line)| is_comment(line) || !line.contains([',', ';']));
    let mut runs: Vec<_> = rows.chunk_by(|above, below| !is_plain || below.0 == above.0 + 1).collect();
    // A blank line after every row is a doubled line end.
    if runs.len() == rows.len() && !numbered_lines(text).skip(1).any(|(_, line)| is_comment(line)) {
        runs = vec![rows];
    }
    let read = |(line, cells): &(usize, Vec<&str>)| point(cells).map_err(|error: Error| error.at_line(*line));
    let runs = runs.into_iter().map(|run| run.iter().map(read).collect()).collect::<Result<_>>()?;
    Ok((runs, named.map(|(objectives, _)| objectives)))
}

/// A spreadsheet's error value starts like a comment, and must not be skipped as one.
fn is_comment(line: &str) -> bool {
    line.starts_with('#')
        && !["#N/A", "#DIV/", "#VALUE!", "#REF!", "#NUM!", "#NAME?"].iter().any(|error| line.starts_with(error))
}

/// A comma separates cells unless something else does, in which case it may be a decimal mark.
fn split(line: &str) -> Vec<&str> {
    let is_two_numbers = line.split_whitespace().count() == 2
        && line.split_whitespace().all(|word| word.replace(',', ".").parse::<f64>().is_ok() && !word.ends_with(','));
    let cells: Vec<&str> = match line {
        _ if line.contains(';') => line.split(';').collect(),
        _ if line.contains("\",\"") => line.split("\",\"").collect(),
        _ if line.contains('\t') && !line.contains(",\t") => {
            line.split('\t').filter(|cell| !cell.trim().is_empty()).collect()
        }
        _ if is_two_numbers || !line.contains(',') => line.split_whitespace().collect(),
        _ => line.split(',').collect(),
    };
    cells.into_iter().map(|cell| cell.trim().trim_matches('"')).collect()
}
