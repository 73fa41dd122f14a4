//! Reports and figures.

use rhai::Map;
use rhai::plugin::*;

use super::json::functions::to_json;
use crate::baseline::Baseline;
use crate::error::Error;
use crate::formats::{AnyFront, BoundFile, FrontFile};
use crate::report::figure::Chart;
use crate::report::{Layout, save_report};
use crate::script::archive_handle::ArchiveHandle;
use crate::script::host::Host;
use crate::script::{Fallible, convert};

fn named_front(host: &Host, name: &str, front: &Dynamic) -> Fallible<AnyFront> {
    let archive = front.flatten_clone().try_cast::<ArchiveHandle>();
    Ok(match archive {
        Some(archive) => AnyFront::of_file(name.into(), FrontFile::from(&archive.to_front(host)?)),
        None => AnyFront::of_points(name.into(), convert::points(front, "each front")?, convert::objectives(front)),
    })
}

fn is_on(options: &convert::Options, key: &str) -> Fallible<bool> {
    Ok(options.get(key, |value, what| convert::cast(value, what, "true or false"))?.unwrap_or(false))
}

#[export_module]
pub mod functions {
    #[rhai_fn(return_raw)]
    pub fn report(context: NativeCallContext, fronts: Dynamic, path: &str) -> Fallible<()> {
        report_with(context, fronts, path, Map::new())
    }

    /// Writes what `greenfront report` writes: `.html`, `.svg` or `.png`. It takes one front, or a map from labels to
    /// fronts. Options: `title`; `map: true`, for a plan's routes beside the figure; `plan`, that plan's index;
    /// `by_speed: true`, `tiles` and `credit`, as the command's flags; `bound`, what `bound` returned.
    /// ```rhai
    /// report(front, "front.html");
    /// report(#{ ours: front, theirs: [[150, 120], [170, 100]] }, "both.svg", #{ title: "Two fronts" });
    /// ```
    #[rhai_fn(name = "report", return_raw)]
    pub fn report_with(context: NativeCallContext, fronts: Dynamic, path: &str, options: Map) -> Fallible<()> {
        let (host, options) = (
            Host::of(&context),
            convert::Options::new(options, &["title", "map", "plan", "by_speed", "tiles", "credit", "bound"])?,
        );
        let fronts: Vec<AnyFront> = match fronts.as_map_ref() {
            Ok(labelled) => {
                labelled.iter().map(|(label, front)| named_front(&host, label, front)).collect::<Fallible<_>>()?
            }
            Err(_) => vec![named_front(&host, &host.script_name.borrow(), &fronts)?],
        };
        let by_speed = is_on(&options, "by_speed")?;
        let tiles = options.text("tiles")?.map(|url| url.parse()).transpose();
        let bound = options.get("bound", |value, _| Ok(BoundFile::parse(&to_json(value.clone())?)?))?;
        let layout = Layout {
            bound: bound.map(|file| file.into_bound_of(&fronts)).transpose()?,
            title: options.text("title")?,
            with_map: is_on(&options, "map")? || by_speed,
            plan: options.count("plan", 0..=usize::MAX)?,
            by_speed,
            credit: options.text("credit")?,
            tiles: tiles.map_err(|remedy| Error::input("`tiles` is not a tile server's address").remedy(remedy))?,
        };
        Ok(save_report(path.as_ref(), &fronts, &layout)?)
    }

    #[rhai_fn(return_raw)]
    pub fn figure(path: &str, series: Map) -> Fallible<()> {
        figure_with(path, series, Map::new())
    }

    /// Draws a map from labels to arrays of `[x, y]`, as `.svg` or `.png`. Solutions stand for their objectives,
    /// and a baseline, or that of an archive, is a cross.
    /// Options: `title`, `x_label`, `y_label`; `lines: true`, which joins each series in its order; `log_x`, `log_y`.
    /// ```rhai
    /// let costs = front.solutions.map(|s| [s.weight, s.total_cost]);
    /// figure("costs.svg", #{ "Total cost": costs }, #{ x_label: "Weight on fuel", lines: true });
    /// ```
    #[rhai_fn(name = "figure", return_raw)]
    pub fn figure_with(path: &str, series: Map, options: Map) -> Fallible<()> {
        let options = convert::Options::new(options, &["title", "x_label", "y_label", "lines", "log_x", "log_y"])?;
        let mut chart = Chart {
            title: options.text("title")?,
            axis_titles: [options.text("x_label")?, options.text("y_label")?].map(Option::unwrap_or_default),
            is_logarithmic: [is_on(&options, "log_x")?, is_on(&options, "log_y")?],
            has_lines: is_on(&options, "lines")?,
            ..Chart::default()
        };
        for (label, points) in &series {
            match points.read_lock::<Baseline>() {
                Some(today) => chart.crosses.push((label.to_string(), today.objectives())),
                None => {
                    chart.series.push((label.to_string(), convert::points(points, &format!("the series `{label}`"))?))
                }
            }
        }
        if chart.crosses.is_empty() {
            for archive in series.values().filter_map(|points| points.read_lock::<ArchiveHandle>()) {
                let cross = archive.baseline()?.map(|today| ("today".to_owned(), today.objectives()));
                chart.crosses.extend(cross.filter(|cross| !chart.crosses.contains(cross)));
            }
        }
        Ok(chart.draw()?.save(path.as_ref())?)
    }
}
