//! The date for `\today`.

use std::time::{SystemTime, UNIX_EPOCH};

/// The year, month and day in UTC. `SOURCE_DATE_EPOCH` fixes them, as it does for TeX.
pub fn today() -> (u64, u64, u64) {
    let fixed = std::env::var("SOURCE_DATE_EPOCH").ok().and_then(|it| it.parse::<u32>().ok());
    let now = || SystemTime::now().duration_since(UNIX_EPOCH).unwrap_or_default().as_secs();
    let mut days = fixed.map_or_else(now, u64::from) / 86_400;
    let (mut year, mut month) = (1970_u64, 1);
    loop {
        let is_leap =
            year.is_multiple_of(4) && (!year.is_multiple_of(100) || year.is_multiple_of(400));
        let length = match month {
            2 => 28 + u64::from(is_leap),
            4 | 6 | 9 | 11 => 30,
            _ => 31,
        };
        if days < length {
            return (year, month, days + 1);
        }
        days -= length;
        (year, month) = (year + month / 12, month % 12 + 1);
    }
}
