//! The generator itself must reach every feature, and feasible days that have it.

use strum::VariantArray;

use crate::model::Feature;
use crate::testing::{Cases, RandomDay};

/// Only planning again makes a day with trucks under way, and its own properties count those.
fn drawn_features() -> impl Iterator<Item = Feature> {
    Feature::VARIANTS.iter().copied().filter(|&feature| feature != Feature::UnderWay)
}

#[test]
fn every_feature_is_common() {
    let cases = Cases::on_random_days(|day, cases| {
        cases.count(if day.witness.is_some() { "with a witness" } else { "without a witness" });
        cases.count(if day.is_wild { "wild" } else { "usual" });
        for feature in day.instance.features().iter().filter(|_| day.witness.is_some()) {
            cases.count(feature.name());
        }
    });
    drawn_features().for_each(|feature| cases.require_per_100_days(feature.name(), 2));
    for kind in ["with a witness", "without a witness", "wild", "usual"] {
        cases.require_per_100_days(kind, 25);
    }
}

#[test]
fn every_feature_meets_every_other() {
    let mut met = [[false; Feature::VARIANTS.len()]; Feature::VARIANTS.len()];
    for features in (0..3000).map(|seed| RandomDay::new(seed).instance.features()) {
        for feature in features.iter() {
            features.iter().for_each(|other| met[feature as usize][other as usize] = true);
        }
    }
    assert!(drawn_features().all(|a| drawn_features().all(|b| met[a as usize][b as usize])), "{met:?}");
}
