//! The rules of a day that the bound leaves out, in whole or in part. That can only lower it.

use super::resources::FOLLOWED_LIMITS;
use crate::model::{Instance, TruckType};

pub fn relaxed_rules(instance: &Instance) -> Vec<String> {
    let (fleet, loading) = (instance.fleet(), instance.loading());
    let rules = [
        (fleet.break_rule.is_some(), "the break"),
        (fleet.types.iter().any(|truck| truck.electric.is_some()), "the range that a battery loses to speed"),
        (fleet.types.iter().any(TruckType::has_sliding_shift), "the waiting that counts towards the shift limit"),
        (instance.customers().any(|customer| !loading.rivals(customer).is_empty()), "keeping customers apart"),
        (instance.has_own_rules(), "the script's own rules"),
    ];
    let named = rules.into_iter().filter(|(holds, _)| *holds).map(|(_, rule)| rule.to_owned());
    named
        .chain(
            fleet.limit_headings.iter().skip(FOLLOWED_LIMITS).map(|heading| format!("each truck's limit on {heading}")),
        )
        .collect()
}
