//! The growth of time and memory, as two log-log charts in one SVG file.

use std::fmt::Write;

use super::process::Figure;

/// A label, and the figure at each number of pairs.
pub type Curve = (String, Vec<(usize, Figure)>);

const STYLES: [(&str, &str); 5] = [
    ("#0b5cad", "none"),
    ("#b3261e", "8 4"),
    ("#2e7d32", "2 3"),
    ("#6a3fa0", "10 3 2 3"),
    ("#555", "4 4"),
];

pub fn growth(curves: &[Curve]) -> String {
    let mut svg = r##"<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 800 360" font-family="sans-serif" font-size="13">"##.to_owned();
    svg += "\n<rect width=\"800\" height=\"360\" fill=\"white\"/>\n";
    chart(&mut svg, curves, 60.0, "seconds", |figure| figure.seconds);
    chart(&mut svg, curves, 460.0, "peak memory, MiB", |figure| figure.mebibytes);
    for ((at, (label, _)), (colour, dashes)) in curves.iter().enumerate().zip(STYLES.iter().cycle())
    {
        let x = 30 + 190 * at;
        let _ = writeln!(
            svg,
            r#"<path d="M{x} 340h32" stroke="{colour}" stroke-width="2" stroke-dasharray="{dashes}"/><text x="{}" y="344">{label}</text>"#,
            x + 38
        );
    }
    svg + "</svg>\n"
}

fn chart(svg: &mut String, curves: &[Curve], left: f64, title: &str, value: fn(&Figure) -> f64) {
    let points = || curves.iter().flat_map(|curve| &curve.1);
    let decades = |values: Vec<f64>| {
        values.iter().fold((i32::MAX, i32::MIN), |(low, high), v| {
            (low.min(v.log10().floor() as i32), high.max(v.log10().ceil() as i32))
        })
    };
    let (across, up) = (
        decades(points().map(|point| point.0 as f64).collect()),
        decades(points().map(|point| value(&point.1)).collect()),
    );
    let share = |value: f64, (low, high): (i32, i32)| {
        (value.log10() - f64::from(low)) / f64::from(high - low)
    };
    let (x, y) =
        (|value| left + 280.0 * share(value, across), |value| 280.0 - 240.0 * share(value, up));
    let _ = writeln!(svg, r#"<text x="{left}" y="24" font-weight="bold">{title}</text>"#);
    for tick in (up.0..=up.1).map(|power| 10f64.powi(power)) {
        let _ = writeln!(
            svg,
            r##"<path d="M{left} {0:.0}h280" stroke="#ddd"/><text x="{1}" y="{0:.0}" dy="4" text-anchor="end">{tick}</text>"##,
            y(tick),
            left - 8.0
        );
    }
    for tick in (across.0..=across.1).map(|power| 10f64.powi(power)) {
        let _ = writeln!(
            svg,
            r#"<text x="{:.0}" y="302" text-anchor="middle">{} M pairs</text>"#,
            x(tick),
            tick / 1e6
        );
    }
    for ((_, points), (colour, dashes)) in curves.iter().zip(STYLES.iter().cycle()) {
        let points: Vec<_> = points
            .iter()
            .map(|(pairs, figure)| format!("{:.0},{:.0}", x(*pairs as f64), y(value(figure))))
            .collect();
        let _ = writeln!(
            svg,
            r#"<polyline points="{}" fill="none" stroke="{colour}" stroke-width="2" stroke-dasharray="{dashes}"/>"#,
            points.join(" ")
        );
    }
}
