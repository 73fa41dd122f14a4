//! Fronts side by side, for people and as JSON.

use serde::Serialize;

use super::axis_names::AxisNames;
use super::savings::Savings;
use super::table::{Table, counted, printable};
use crate::error::{Error, Result};
use crate::formats::{AnyFront, Criteria};
use crate::model::ObjectivePair;
use crate::pareto::any_dimension::{Outperformance, Vector, outperformance};
use crate::pareto::choice::Criterion;
use crate::pareto::{Point, Scores, Yardstick, weakly_dominates};

#[derive(Serialize)]
pub struct Comparison {
    pub objectives: ObjectivePair,
    /// What the indicators measure: the named criteria that all fronts share, or else the two objectives.
    pub criteria: Vec<String>,
    #[serde(skip)]
    has_named_criteria: bool,
    #[serde(skip)]
    names: AxisNames,
    #[serde(flatten)]
    pub yardstick: Yardstick,
    pub fronts: Vec<Entry>,
    pub outperformance: Vec<Pairing>,
    pub warnings: Vec<String>,
    pub notes: Vec<String>,
}

#[derive(Serialize)]
pub struct Entry {
    pub name: String,
    pub method: Option<String>,
    pub elapsed_s: Option<f64>,
    #[serde(flatten)]
    pub scores: Scores,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub today: Option<Today>,
}

/// A front's baseline. No indicator counts it.
#[derive(Serialize)]
pub struct Today {
    objectives: Point,
    /// How many of the front's plans are no worse in either objective.
    plans_as_good: usize,
    cheapest_saves: Savings,
}

impl Today {
    fn of(front: &AnyFront) -> Option<Self> {
        let file = front.file.as_ref()?;
        let objectives = file.baseline_point()?;
        let is_as_good = |point: &&Point| weakly_dominates(**point, objectives);
        let cheapest_saves = Savings::in_file(file, Criterion::Cheapest.choose(&file.offers().ok()?).ok()?)?;
        Some(Self { objectives, plans_as_good: front.points.iter().filter(is_as_good).count(), cheapest_saves })
    }
}

/// How the points of one front stand against another; both are indices into `fronts`.
#[derive(Serialize)]
pub struct Pairing {
    front: usize,
    against: usize,
    #[serde(flatten)]
    shares: Outperformance,
}

impl Comparison {
    pub fn new(fronts: &[AnyFront], reference_point: Option<Vector>) -> Result<Self> {
        let (names, shared) = (AxisNames::of_fronts(fronts), AnyFront::shared_criteria(fronts));
        let criteria = shared.map_or_else(|| names.words().map(String::from).into(), <[String]>::to_vec);
        if let Some(given) = reference_point.as_ref().filter(|point| point.len() != criteria.len()) {
            return Err(Error::input(format!(
                "the reference point has {}, but these fronts are measured in {}",
                counted(given.len(), "number"),
                printable(&criteria.join(", "))
            ))
            .remedy(format!("give {} numbers, in that order", criteria.len())));
        }
        let points = |front: &AnyFront| match shared {
            Some(_) => front.criteria.values.clone(),
            None => front.scored_points().into_iter().map(Vec::from).collect(),
        };
        let scored: Vec<Vec<Vector>> = fronts.iter().map(points).collect();
        let yardstick = Yardstick::new(&scored, reference_point);
        let entry = |(front, points): (&AnyFront, &Vec<Vector>)| {
            let run = front.file.as_ref().and_then(|file| file.run.as_ref());
            let (method, elapsed_s) = run.map(|run| (run.method.clone(), run.elapsed_s)).unzip();
            Entry {
                name: front.name.clone(),
                method,
                elapsed_s,
                scores: yardstick.measure(points),
                today: Today::of(front),
            }
        };
        let entries: Vec<Entry> = fronts.iter().zip(&scored).map(entry).collect();
        let pairs = (0..fronts.len()).flat_map(|a| (0..fronts.len()).filter(move |&b| b != a).map(move |b| (a, b)));
        let pairing = |(front, against): (usize, usize)| Pairing {
            front,
            against,
            shares: outperformance(&scored[front], &scored[against]),
        };
        let mut warnings = AnyFront::mismatches(fronts);
        let outside = entries.iter().filter(|entry| entry.scores.hypervolume == 0.0);
        warnings.extend(outside.map(|entry| {
            format!("no point of {} is better than the reference point, so its hypervolume is 0", entry.name)
        }));
        let note = |(front, points): (&AnyFront, &Vec<Vector>)| {
            let left_out = counted(front.points.len() - points.len(), "dominated or repeated row");
            (points.len() < front.points.len())
                .then(|| format!("{} has {left_out}, which no figure counts", front.name))
        };
        let mut notes: Vec<String> = fronts.iter().zip(&scored).filter_map(note).collect();
        notes.extend(Criteria::why_unused(fronts.iter().map(|front| &front.criteria)));
        Ok(Self {
            objectives: names.objectives,
            criteria,
            has_named_criteria: shared.is_some(),
            names,
            yardstick,
            fronts: entries,
            outperformance: pairs.map(pairing).collect(),
            warnings,
            notes,
        })
    }

    pub fn to_json(&self) -> String {
        serde_json::to_string_pretty(self).expect("plain data serialises") + "\n"
    }

    pub fn indicators(&self) -> Table {
        let mut table =
            Table::new(["front", "points", "hypervolume", "R", "epsilon +", "epsilon ×", "IGD+", "seconds"]);
        let optional =
            |value: Option<f64>, decimals: usize| value.map_or("-".into(), |value| format!("{value:.decimals$}"));
        for Entry { name, elapsed_s, scores, .. } in &self.fronts {
            table.rows.push(vec![
                name.clone(),
                scores.points.to_string(),
                format!("{:.2}", scores.hypervolume),
                format!("{:.5}", scores.r_measure),
                format!("{:.4}", scores.epsilon_additive),
                optional(scores.epsilon_multiplicative, 5),
                format!("{:.4}", scores.igd_plus),
                optional(*elapsed_s, 1),
            ]);
        }
        table
    }

    /// What the indicators are measured against.
    pub fn legend(&self) -> String {
        let is_plain = self.objectives == ObjectivePair::FuelAndWages && self.names.has_wages_alone();
        let coordinate = |(name, value): (&String, &f64)| match is_plain && !self.has_named_criteria {
            true => format!("{value:.2}"),
            false => format!("{} {value:.2}", printable(name)),
        };
        let point = self.criteria.iter().zip(&self.yardstick.reference_point).map(coordinate);
        let point = point.collect::<Vec<_>>().join(", ");
        format!(
            "Hypervolume, against the reference point ({point}), and R: larger is better.\n\
             Epsilon and IGD+, against the best points of all these fronts: smaller is better."
        )
    }

    pub fn to_text(&self) -> String {
        let mut table = Table::new(["points of", "dominate", "dominated", "equal", "incomparable"]);
        for Pairing { front, against, shares } in &self.outperformance {
            let label = format!("{} against {}", self.fronts[*front].name, self.fronts[*against].name);
            let cells = [shares.dominate, shares.dominated, shares.equal, shares.incomparable]
                .map(|share| format!("{:.1}%", 100.0 * share));
            table.rows.push([label].into_iter().chain(cells).collect());
        }
        let relations = if table.rows.is_empty() { String::new() } else { format!("\n{}", table.to_text()) };
        format!("{}\n{}\n{relations}{}", self.indicators().to_text(), self.legend(), self.against_today())
    }

    fn against_today(&self) -> String {
        let [first, second] = self.names.words();
        let paragraph = |entry: &Entry| {
            let Today { objectives: [across, up], plans_as_good, cheapest_saves } = entry.today.as_ref()?;
            Some(format!(
                "\n{}: today's plan is at {first} {across:.2}, {second} {up:.2}, and is matched or beaten in both by {}. \
                 Take the cheapest plan:\n{}",
                printable(&entry.name),
                counted(*plans_as_good, "plan"),
                cheapest_saves.to_text(self.names.currency.as_deref())
            ))
        };
        self.fronts.iter().filter_map(paragraph).collect()
    }
}
