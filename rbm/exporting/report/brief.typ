// The brief, always of two pages at most: the answers with their pictures, then what they rest on. It follows style.typ.
#let part(title, aside: "") = block(
  above: 12pt,
  below: 6pt,
  [#text(13pt, ink, weight: "bold", title) #h(1fr) #small(aside)],
)

#place(hide(heading(words.decisions)))
#one-page(_ => {
  masthead
  if report.answers.len() == 0 { par(report.nothing) } else { part(report.decide) }
  for answer in report.answers {
    par(text(10pt)[*#answer.title.* #answer.sentence #text(amber, answer.caution)])
  }
  for row in report.pictures { pictures(row) }
  if report.figures.len() > 0 {
    part(report.plan)
    figures(report.figures)
  }
  if report.cautions.len() > 0 {
    part(words.keep_in_mind)
    text(9.5pt, amber, list(..report.cautions))
  }
})

#if report.answers.len() > 0 {
  pagebreak()
  one-page(rows => {
    for decision in report.decisions.filter(decision => decision.grid != none) {
      part(decision.title, aside: decision.shown.at(rows))
      ruled(decision.grid, most: rows)
      glossary(decision.terms)
    }
    part(words.assumptions)
    text(9.5pt, list(..report.basis))
    notice
    block(above: 10pt, small[#report.terms.join(" ") #words.brief_more])
    block(above: 40pt, grid(
      columns: (2fr, 2fr, 1fr),
      column-gutter: 18pt,
      stroke: (top: 0.6pt + grey),
      inset: (top: 4pt),
      ..(words.prepared, words.approved, words.signed_on).map(small),
    ))
  })
}
