//! One plan as it is handed over: the drivers' sheets, and the CO2 of each order.

mod grid;
mod handover;
mod legs;
mod links;
mod orders;
mod print;
mod remarks;
mod stops;
mod totals;
#[cfg(feature = "workbooks")]
mod workbook;

pub use handover::Handover;
pub use legs::{leg_rows, thousandths};
pub use orders::{SHARING_RULE, order_shares, save_order_shares, sharing_caveat};
pub use print::printable_page;
#[cfg(feature = "workbooks")]
pub use workbook::workbook;

#[cfg(not(feature = "workbooks"))]
pub fn workbook(_: &Handover) -> crate::error::Result<Vec<u8>> {
    Err(crate::error::Error::needs_feature("write a workbook", "workbooks"))
}
