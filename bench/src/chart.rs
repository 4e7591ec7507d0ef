//! One line for each target, with each store's median and spread on it.

use std::fmt::Write;

use crate::report::Report;

const COLOURS: [&str; 2] = ["#1f5fa8", "#c2570c"];
const LABELS: f64 = 400.0;
const PLOT: f64 = 480.0;
const TOP: f64 = 64.0;
const LINE: f64 = 22.0;
/// The axis runs from an eighth of the target to eight times it.
const DOUBLINGS: f64 = 3.0;

fn x(attainment: f64) -> f64 {
    LABELS + PLOT / 2.0 * (1.0 + attainment.log2().clamp(-DOUBLINGS, DOUBLINGS) / DOUBLINGS)
}

pub fn draw(report: &Report) -> String {
    let (mut titles, mut marks) = (Vec::new(), Vec::new());
    for (index, ((store, rows), colour)) in report.0.iter().zip(COLOURS).enumerate() {
        let (left, offset) = (16 + 100 * index, 8.0 * index as f64 - 4.0);
        marks.push(format!(
            "<circle cx='{left}' cy='22' r='4' fill='{colour}'/><text x='{}' y='26'>{store}</text>",
            left + 10
        ));
        for (row, target) in rows.iter().filter_map(|row| Some((row, row.target?))) {
            if !titles.contains(&row.title()) {
                titles.push(row.title());
            }
            let line = titles.iter().take_while(|title| **title != row.title()).count();
            let y = TOP + LINE * (line as f64 + 0.5) + offset;
            let [from, median, to] = row.result().spread().map(|value| x(target.attainment(value)));
            marks.push(format!(
                "<path d='M{from:.0} {y}H{to:.0}' stroke='{colour}' stroke-width='2'/>\
                 <circle cx='{median:.0}' cy='{y}' r='4' fill='{colour}'/>"
            ));
        }
    }
    let (width, bottom, middle) = (LABELS + PLOT + 36.0, TOP + LINE * titles.len() as f64, x(1.0));
    let mut svg = format!(
        "<svg xmlns='http://www.w3.org/2000/svg' viewBox='0 0 {width} {}' font-family='sans-serif' font-size='12'>\n\
         <rect width='100%' height='100%' fill='#fff'/>\n\
         <rect x='{LABELS}' y='{TOP}' width='{}' height='{}' fill='#fdf0ee'/>\n\
         <text x='{}' y='26' text-anchor='end'>← misses the target</text><text x='{}' y='26'>beats it →</text>\n",
        bottom + 12.0,
        PLOT / 2.0,
        bottom - TOP,
        middle - 12.0,
        middle + 12.0,
    );
    for (step, label) in (-3..).zip(["⅛", "¼", "½", "target", "2 ×", "4 ×", "8 × or more"]) {
        let (at, colour) = (x(2f64.powi(step)), if step == 0 { "#222" } else { "#ddd" });
        let _ = writeln!(
            svg,
            "<path d='M{at} {TOP}V{bottom}' stroke='{colour}'/><text x='{at}' y='54' text-anchor='middle'>{label}</text>"
        );
    }
    for (line, title) in titles.iter().enumerate() {
        let y = TOP + LINE * line as f64;
        let _ = writeln!(
            svg,
            "<path d='M12 {y}H{}' stroke='#eee'/><text x='12' y='{}'>{title}</text>",
            LABELS + PLOT,
            y + 15.0
        );
    }
    format!("{svg}{}\n</svg>\n", marks.join("\n"))
}
