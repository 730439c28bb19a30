//! What the system's locale says of paper, units, money and dates. A new project in the window starts from it.

use crate::model::{Currency, DateHabits, DateOrder, Settings, Units, WeekStart};
use crate::paperwork::Paper;
use crate::text::is_among;

const LETTER_PAPER: &str = "BZ CA CL CO CR DO GT MX NI PA PH PR SV US VE";
const FEET: &str = "LR MM PR US";
const MONTH_FIRST: &str = "FM MH PH PR US";
/// These write the year first, or in more than one way, so a date such as 3/4/2027 stays refused.
const NO_USUAL_ORDER: &str = "CA CN HU JP KR LT MN TW ZA";
const SUNDAY_FIRST: &str =
    "BR BZ CA CO DO GT HK HN ID IL IN JM JP KE KR MX NI PA PE PH PK PR PT PY SA SG SV TH TW US VE ZA";
const SATURDAY_FIRST: &str = "BH DZ EG IQ IR JO KW LY OM QA";
/// Each currency other than the euro, with the countries that use it.
const CURRENCIES: &str = "AED:AE ARS:AR AUD:AU BDT:BD BHD:BH BRL:BR CAD:CA CHF:CH,LI CLP:CL CNY:CN COP:CO CRC:CR CZK:CZ \
    DKK:DK,FO,GL DOP:DO DZD:DZ EGP:EG GBP:GB,GG,IM,JE GHS:GH GTQ:GT HKD:HK HUF:HU IDR:ID ILS:IL INR:IN ISK:IS JOD:JO JPY:JP \
    KES:KE KRW:KR KWD:KW KZT:KZ LKR:LK MAD:MA MXN:MX MYR:MY NGN:NG NOK:NO NZD:NZ OMR:OM PEN:PE PHP:PH PKR:PK PLN:PL QAR:QA \
    RON:RO RSD:RS RUB:RU SAR:SA SEK:SE SGD:SG THB:TH TND:TN TRY:TR TWD:TW UAH:UA USD:US,EC,PA,PR,SV UYU:UY VND:VN ZAR:ZA";

/// The country whose customs hold for each thing. Unix lets them differ. An unknown one is empty.
#[derive(Clone, Debug, Default)]
pub struct Region {
    paper: String,
    measures: String,
    money: String,
    dates: String,
}

/// Returns the country of a locale such as `en_US.UTF-8` or `zh-Hans-CN`.
fn country(locale: &str) -> String {
    let mut parts = locale.split(['.', '@']).next().unwrap_or_default().split(['_', '-']).skip(1);
    parts.find(|part| part.len() == 2).unwrap_or_default().to_uppercase()
}

/// Returns the regional format, which on Windows may be another than the language on screen.
#[cfg(windows)]
fn system_locale(_category: &str) -> Option<String> {
    let mut name = [0_u16; 85];
    // SAFETY: The buffer is as long as is stated, which is the longest that a locale's name can be.
    let length =
        unsafe { windows_sys::Win32::Globalization::GetUserDefaultLocaleName(name.as_mut_ptr(), 85) };
    let length = usize::try_from(length - 1).ok();
    length.map(|length| String::from_utf16_lossy(&name[..length])).or_else(sys_locale::get_locale)
}

#[cfg(not(windows))]
fn system_locale(category: &str) -> Option<String> {
    let stated = ["LC_ALL", category, "LANG"]
        .into_iter()
        .find_map(|name| std::env::var(name).ok().filter(|it| !it.is_empty()));
    stated.or_else(sys_locale::get_locale)
}

impl Region {
    pub fn of_system() -> Self {
        Self::of(system_locale)
    }

    /// `locale` gives the locale for a category such as `LC_PAPER`.
    pub fn of(locale: impl Fn(&str) -> Option<String>) -> Self {
        let [paper, measures, money, dates] = ["LC_PAPER", "LC_MEASUREMENT", "LC_MONETARY", "LC_TIME"]
            .map(|category| country(&locale(category).unwrap_or_default()));
        Self { paper, measures, money, dates }
    }

    pub fn paper(&self) -> Paper {
        if is_among(LETTER_PAPER, &self.paper) { Paper::Letter } else { Paper::A4 }
    }

    pub fn settings(&self) -> Settings {
        let mut currencies = CURRENCIES.split_whitespace().filter_map(|entry| entry.split_once(':'));
        let currency =
            currencies.find(|(_, countries)| countries.split(',').any(|country| country == self.money));
        let dates_are = |list: &str| is_among(list, &self.dates);
        let order = if dates_are(MONTH_FIRST) { DateOrder::MonthFirst } else { DateOrder::DayFirst };
        let week_start = match (dates_are(SUNDAY_FIRST), dates_are(SATURDAY_FIRST)) {
            (true, _) => WeekStart::Sunday,
            (_, true) => WeekStart::Saturday,
            _ => WeekStart::Monday,
        };
        Settings {
            units: if is_among(FEET, &self.measures) { Units::Imperial } else { Units::Metric },
            currency: currency
                .and_then(|(code, _)| Currency::try_from(code.to_owned()).ok())
                .unwrap_or_default(),
            dates: DateHabits {
                week_start,
                order: Some(order).filter(|_| !self.dates.is_empty() && !dates_are(NO_USUAL_ORDER)),
            },
            ..Settings::default()
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_locale_gives_paper_units_currency_and_dates() {
        let words = |locale: &str| {
            let region = Region::of(|_| Some(locale.to_owned()));
            let Settings { units, currency, dates, .. } = region.settings();
            format!(
                "{:?} {units:?} {} {:?} {:?}",
                region.paper(),
                currency.code(),
                dates.week_start,
                dates.order
            )
        };
        assert_eq!(words("en_US.UTF-8"), "Letter Imperial USD Sunday Some(MonthFirst)");
        assert_eq!(words("en-GB"), "A4 Metric GBP Monday Some(DayFirst)");
        assert_eq!(words("de_DE@euro"), "A4 Metric EUR Monday Some(DayFirst)");
        assert_eq!(words("zh-Hans-CN"), "A4 Metric CNY Monday None");
        assert_eq!(Region::of(|_| Some("C.UTF-8".to_owned())).settings(), Settings::default());
    }
}
