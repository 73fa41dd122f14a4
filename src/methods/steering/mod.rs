//! A search steered by the decision maker.
//!
//! The one assumption is that plans get no better as they lie further along the front from the favourite. Each
//! question is then about two close plans in the middle of what is left, so that its answer halves it, and the search
//! goes on only at the weights of that half.

mod goal;
mod measure;
mod questions;
#[cfg(test)]
mod tests;
mod view;

use std::sync::Arc;

pub use goal::Answer;

use self::goal::Goal;
use self::measure::Measure;
use self::questions::{ONE_PLACE, along, apart, best_at, fitted_weight};
use self::view::View;
use super::dichotomic::normal_weight;
use super::envelope::Spot;
use crate::error::{Error, Result};
use crate::model::{Instance, Solution};
use crate::pareto::choice::cap_not_met;
use crate::pareto::{Archive, Point};
use crate::search::{Budget, RoadMap};

pub const DEFAULT_QUESTIONS: usize = 8;
/// The share of the default effort that is spent after each answer.
const ANSWER_EFFORT: f64 = 0.08;
/// Where a plan has no choice of speed, it and its spot differ in position by rounding alone.
const SAME_POSITION: f64 = 1e-12;

/// What has been said.
enum Statement {
    /// The greener plan, the other, and which was better; none for "the same".
    Compared([Solution; 2], Option<usize>),
    /// The winner of the closing question, which sets a rival against the favourite.
    Decided(Solution),
    Goal(Goal),
    /// A goal that the search keeps as a rule, with the front as it was before.
    Rule(Box<View>),
}

impl Statement {
    fn is_goal(&self) -> bool {
        matches!(self, Self::Goal(_) | Self::Rule(_))
    }
}

/// A place along any front: it rises with the first objective.
fn position([first, second]: Point) -> f64 {
    libm::atan2(first, second)
}

pub struct Steering {
    view: View,
    statements: Vec<Statement>,
    max_questions: usize,
}

impl Steering {
    /// Takes a first view of the whole front, unless `start` gives one.
    pub fn begin(
        map: Arc<RoadMap>,
        start: &[Solution],
        seed: u64,
        max_questions: usize,
        budget: &Budget,
    ) -> Result<Self> {
        start.iter().try_for_each(|solution| solution.require_of(&map.instance))?;
        Ok(Self { view: View::new(map, start, seed, budget)?, statements: Vec::new(), max_questions })
    }

    pub fn instance(&self) -> &Instance {
        &self.view.instance
    }

    pub fn questions_answered(&self) -> usize {
        self.in_force().filter(|(_, statement)| !statement.is_goal()).count()
    }

    /// The next two plans to compare, the greener first; none when there is nothing more to ask.
    pub fn question(&self) -> Option<[Solution; 2]> {
        let pair = self.closing_question().or_else(|| self.halving_question());
        pair.filter(|pair| pair.iter().all(Solution::passes_guard))
    }

    fn is_open(&self) -> bool {
        self.questions_answered() < self.max_questions && self.decided().is_none()
    }

    fn decided(&self) -> Option<&Solution> {
        if let Some(Statement::Decided(winner)) = self.statements.last() { Some(winner) } else { None }
    }

    fn halving_question(&self) -> Option<[Solution; 2]> {
        // All that is left after "the same" differs by less than what the user has just called no difference.
        let is_content = self.comparisons().last().is_some_and(|(_, better)| better.is_none());
        (self.is_open() && !is_content).then(|| questions::halving(&self.view, &self.left()))?
    }

    fn closing_question(&self) -> Option<[Solution; 2]> {
        let is_last = self.questions_answered() + 1 == self.max_questions || self.halving_question().is_none();
        (self.is_open() && is_last && self.questions_answered() > 0).then(|| {
            questions::closing(&self.view, &self.allowed(), fitted_weight(self.comparisons())?, self.best_fit())
        })?
    }

    /// Reads an answer that was given as text.
    pub fn parse(&self, text: &str) -> Result<Answer> {
        let currency = self.instance().settings().currency.filter(|_| text.trim().contains(' '));
        let is_currency =
            |word: &str| currency.as_ref().is_some_and(|label| label.to_lowercase() == word.to_lowercase());
        let words: Vec<&str> =
            text.split(' ').map(|word| if is_currency(word.trim()) { "cost" } else { word }).collect();
        // The greenest plan of an electric fleet may emit nothing, which is no guide to a number's size.
        let [greenest, last] = [0, self.view.outline.len() - 1].map(|at| self.view.solution_at(&self.view.outline[at]));
        Answer::parse(&words.join(" "), |measure| f64::midpoint(measure.of(&greenest), measure.of(&last)))
    }

    /// Takes in an answer to the present question, and searches where it points.
    /// One that cannot be met, or that contradicts earlier ones, is an error and changes nothing.
    pub fn hear(&mut self, answer: Answer, budget: &Budget) -> Result<()> {
        let mut compared = |better: Option<usize>| {
            let pair = self
                .question()
                .ok_or_else(|| Error::input("there is no question to answer").remedy("give a goal, undo or stop"))?;
            self.statements.push(match self.closing_question() {
                Some(_) => Statement::Decided(pair[better.unwrap_or(0)].clone()),
                None => Statement::Compared(pair, better),
            });
            Ok::<(), Error>(())
        };
        match answer {
            Answer::A => compared(Some(0))?,
            Answer::B => compared(Some(1))?,
            Answer::Same => compared(None)?,
            Answer::Goal(goal) if matches!(goal.measure, Measure::Trucks | Measure::BackBy) => {
                return self.impose(goal, budget);
            }
            Answer::Goal(goal) => {
                self.require_attainable(goal)?;
                self.statements.push(Statement::Goal(goal));
            }
            Answer::Undo => return self.undo(),
            Answer::Stop => return Ok(()),
        }
        self.weights_left().map_or(Ok(()), |weights| self.view.search(weights, ANSWER_EFFORT, budget))
    }

    /// The least and the greatest weight at which a plan that fits the answers may be found.
    fn weights_left(&self) -> Option<(f64, f64)> {
        let (left, fleet) = (self.left(), self.instance().fleet());
        let shares = || left.iter().map(|spot| spot.speed_share);
        let low = fleet.weight_at_speed_share(shares().reduce(f64::max)?);
        let high = fleet.weight_at_speed_share(shares().reduce(f64::min)?);
        // Between truck types the slope of the front comes from the choice of trucks, which speeds do not show.
        match normal_weight(left.first()?.offer.point, left.last()?.offer.point) {
            Some(across) if fleet.types.len() > 1 => Some((low.min(across), high.max(across))),
            _ => Some((low, high)),
        }
    }

    /// The plan that the answers so far point to.
    pub fn favourite(&self) -> Result<Solution> {
        self.best_fit().checked()
    }

    fn best_fit(&self) -> Solution {
        if let Some(winner) = self.decided() {
            return winner.clone();
        }
        let left = self.left();
        let is_settled =
            || self.questions_answered() >= DEFAULT_QUESTIONS || questions::halving(&self.view, &left).is_none();
        let always = |side: usize| self.comparisons().all(|(_, better)| better == Some(side)) && is_settled();
        let cheapest = left.iter().min_by(|a, b| a.offer.total_cost.total_cmp(&b.offer.total_cost));
        let spot = match self.comparisons().last() {
            Some((pair, better)) if left.is_empty() => return pair[better.unwrap_or(0)].clone(),
            None => cheapest,
            _ if always(0) => left.first(),
            _ if always(1) => left.last(),
            _ => match fitted_weight(self.comparisons()).filter(|_| is_settled()) {
                Some(weight) => best_at(weight, &left),
                None => left.get(along(&left, 0.5)),
            },
        };
        let plan = self.view.solution_at(spot.unwrap_or(&self.view.outline[0]));
        // No question is asked about a trifle of CO2, so no large sum is spent on one.
        let thrifty = cheapest.map(|spot| self.view.solution_at(spot));
        thrifty.filter(|thrifty| measure::is_wasteful(&plan, thrifty)).unwrap_or(plan)
    }

    /// The whole front as it now stands, and the index of the favourite in it.
    pub fn front(&self, points: usize) -> Result<(Vec<Solution>, usize)> {
        let favourite = self.favourite()?;
        let mut archive = Archive::default();
        archive.add_all(std::iter::once(favourite.clone()).chain(self.view.sample(points - 1)?))?;
        let solutions = archive.sorted();
        let at = solutions.partition_point(|solution| solution.objectives()[0] <= favourite.objectives()[0]);
        Ok((solutions, at - 1))
    }

    /// A goal that is a rule gives another front, on which earlier comparisons no longer hold.
    fn in_force(&self) -> impl Iterator<Item = (usize, &Statement)> {
        let since = self.statements.iter().rposition(|statement| matches!(statement, Statement::Rule(..))).unwrap_or(0);
        self.statements.iter().enumerate().filter(move |(at, statement)| *at >= since || statement.is_goal())
    }

    fn comparisons(&self) -> impl Iterator<Item = (&[Solution; 2], Option<usize>)> {
        self.in_force().filter_map(|(_, statement)| match statement {
            Statement::Compared(pair, better) => Some((pair, *better)),
            _ => None,
        })
    }

    fn admits(&self, statement: &Statement, spot: &Spot) -> bool {
        let point = spot.offer.point;
        match statement {
            Statement::Decided(winner) => apart(winner.objectives(), point) < ONE_PLACE,
            Statement::Goal(goal) => self.meets(*goal, spot),
            Statement::Rule(_) => true,
            Statement::Compared(pair, better) => {
                let [greener, other] = [0, 1].map(|side| position(pair[side].objectives()));
                // The two are as close as a person cares about, so the favourite is taken to be nearer the better one.
                match better {
                    Some(0) => position(point) < f64::midpoint(greener, other),
                    Some(_) => position(point) > f64::midpoint(greener, other),
                    None => position(point) > greener + SAME_POSITION && position(point) < other - SAME_POSITION,
                }
            }
        }
    }

    /// Close to a goal's limit, the plan itself decides and not its place on the outline.
    fn meets(&self, goal: Goal, spot: &Spot) -> bool {
        let is_met = || goal.measure.of(&self.view.solution_at(spot)) <= goal.limit;
        goal.measure
            .at(spot)
            .is_none_or(|value| value <= goal.limit * (1.0 - 1e-4) || (value <= goal.limit && is_met()))
    }

    /// The part of the front that fits everything said.
    fn left(&self) -> Vec<Spot> {
        self.fitting(|_| true)
    }

    /// The part that fits the goals.
    fn allowed(&self) -> Vec<Spot> {
        self.fitting(Statement::is_goal)
    }

    fn fitting(&self, counts: fn(&Statement) -> bool) -> Vec<Spot> {
        let said: Vec<&Statement> =
            self.in_force().map(|(_, statement)| statement).filter(|said| counts(said)).collect();
        self.view.outline.iter().filter(|spot| said.iter().all(|said| self.admits(said, spot))).copied().collect()
    }

    /// Searches anew under a goal on trucks or on the time to be back by.
    fn impose(&mut self, goal: Goal, budget: &Budget) -> Result<()> {
        let stricter = self.view.under(goal, budget)?;
        self.statements.push(Statement::Rule(Box::new(std::mem::replace(&mut self.view, stricter))));
        if self.left().is_empty() {
            self.undo()?;
            return Err(Error::input(format!(
                "\"{goal}\" contradicts an earlier goal: no plan was found that fits both"
            ))
            .remedy("undo that goal, or give another"));
        }
        Ok(())
    }

    fn undo(&mut self) -> Result<()> {
        let last = self.statements.pop().ok_or_else(|| Error::input("there is nothing to undo"))?;
        if let Statement::Rule(earlier) = last {
            self.view = *earlier;
        }
        Ok(())
    }

    fn require_attainable(&self, goal: Goal) -> Result<()> {
        let mut fitting: Vec<&Spot> = self.view.outline.iter().filter(|spot| self.meets(goal, spot)).collect();
        if fitting.is_empty() {
            let least = self.view.outline.iter().filter_map(|spot| goal.measure.at(spot)).fold(f64::INFINITY, f64::min);
            return Err(match goal.measure {
                Measure::Co2 => cap_not_met(goal.limit, least),
                _ => Error::infeasible(format!("no plan has {goal}: the least that can be had is {least:.2}")),
            });
        }
        for (index, statement) in self.in_force() {
            fitting.retain(|spot| self.admits(statement, spot));
            if fitting.is_empty() {
                let said = match statement {
                    Statement::Goal(earlier) => format!("you asked for {earlier}"),
                    Statement::Rule(_) => continue,
                    Statement::Decided(winner) => format!("you chose {:.1} kg", winner.co2_kg()),
                    Statement::Compared(pair, None) => format!("you were content at {:.1} kg", pair[0].co2_kg()),
                    Statement::Compared(pair, Some(better)) => {
                        format!("you preferred {:.1} kg to {:.1} kg", pair[*better].co2_kg(), pair[1 - better].co2_kg())
                    }
                };
                return Err(Error::input(format!(
                    "\"{goal}\" contradicts answer {}, in which {said}: no plan fits both",
                    index + 1
                ))
                .remedy("undo back to that answer, or give another goal"));
            }
        }
        Ok(())
    }
}
