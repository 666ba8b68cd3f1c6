// The full report. It follows style.typ.
#let first-page(rows) = {
  masthead
  if report.decisions.len() == 0 { par(report.nothing) }
  for decision in report.decisions {
    let part = query(label(decision.topic))
    let where = if part.len() > 0 { link(part.first().location())[#words.page #part.first().location().page()] }
    let aside = (decision.shown.at(rows), where).filter(it => it not in ("", none)).join[ · ]
    block(above: 13pt, below: 6pt, [#text(13pt, ink, weight: "bold", decision.title) #h(1fr) #small(aside)])
    block(below: 6pt, text(10pt, decision.sentence))
    if decision.grid != none { ruled(decision.grid, most: rows) }
    glossary(decision.terms)
  }
  if report.decisions.len() > 0 { block(above: 12pt, small(words.caveat)) }
}

#place(hide(heading(words.decisions)))
#one-page(first-page)

#if report.parts.len() > 0 {
  pagebreak()
  for part in report.parts {
    // A part's opening stays on the page of what follows it.
    block(breakable: false, sticky: true, above: 24pt, width: 100%, {
      [#heading(part.title)#label(part.topic)]
      block(small(part.about))
      par(part.sentence)
      if part.figures.len() > 0 { figures(part.figures) }
    })
    if part.notes.len() > 0 { text(9.5pt, list(..part.notes)) }
    for row in part.charts { pictures(row) }
    for data in part.tables { titled(data) }
  }

  heading(words.assumptions)
  block(sticky: true, report.changed)
  for data in report.assumptions { titled(data) }

  heading(words.method)
  set text(9.5pt)
  for (title, method, ..) in report.parts + ((title: words.sources, method: report.sources),) {
    if method.len() > 0 { heading(level: 2, title) }
    for paragraph in method { par(paragraph) }
  }
}
