// What the report and the brief share. Their contents come from pdf.py as data, and the widths of its tables from tables.py.
#let report = json(bytes(sys.inputs.report))
#let words = report.words
#let (ink, grey, pale, rule) = (rgb("#0B5C8A"), rgb("#555B61"), rgb("#EEF3F7"), rgb("#C9CFD5"))
#let amber = rgb("#8A4B00")

#set document(title: report.title)
#set text(font: report.font, size: 10.5pt, lang: report.language, hyphenate: false)
#set par(leading: 0.55em, spacing: 0.8em)
#set page(
  paper: "a4",
  margin: (x: (210mm - 510pt) / 2, top: 15mm, bottom: 19mm),
  footer: context {
    set text(8.5pt, grey)
    grid(
      columns: (1fr, auto),
      stroke: (top: 0.4pt + rule),
      inset: (top: 5pt),
      [#report.running_title · #report.date], counter(page).display("1 / 1", both: true),
    )
  },
)
#show heading: set text(ink)
#show heading.where(level: 1): set text(16pt)
#show heading.where(level: 1): set block(above: 22pt, below: 8pt)
#show heading.where(level: 2): set text(11pt)
#show heading.where(level: 2): set block(above: 13pt, below: 6pt)
#show regex("\S{" + str(report.longest_word + 1) + ",}"): word => word.text.clusters().join(sym.zws + h(0pt))

#let small(body) = text(8.5pt, grey, body)

#let glossary(terms) = if terms.len() > 0 {
  block(above: 5pt, text(8pt, grey, terms.map(((term, meaning)) => [*#term:* #meaning]).join(h(0.7em))))
}

#let ruled(data, most: none) = {
  set text(8.5pt)
  set par(leading: 0.45em)
  let rows = if most == none { data.rows } else { data.rows.slice(0, calc.min(most, data.rows.len())) }
  let line = (top: 0.4pt + rule)
  let cells(row) = {
    let below = row.details.len() > 0
    for (index, (cell, tint)) in row.cells.zip(row.tints).enumerate() {
      // The first cell spans the row and its details, and so keeps them on one page.
      let span = if below and index == 0 { 2 } else { 1 }
      let fill = if tint != none { rgb(tint) }
      (table.cell(cell, fill: fill, stroke: line, rowspan: span, breakable: row.lines > 25),)
    }
    if below {
      // Short details share a line.
      let long = row.details.map(((_, value)) => value.len() > 90 or "\n" in value)
      let details = row.details.enumerate().map(((index, (label, value))) => {
        if index > 0 { if long.at(index) or long.at(index - 1) { linebreak() } else [ #h(0.7em)] }
        text(grey, style: "italic", label + ":") + if value.starts-with("•") { linebreak() } else { " " } + value
      })
      (table.cell(colspan: row.cells.len() - 1, align: left, inset: (top: 2pt), details.join()),)
    }
  }
  table(
    columns: data.columns.map(column => column.width * 1pt),
    align: data.columns.map(column => if column.right { right } else { left }),
    inset: (x: 4pt, y: 3.4pt),
    stroke: none,
    table.header(..data.columns.map(column => table.cell(fill: ink, text(white, weight: "bold", column.label)))),
    ..rows.map(cells).flatten(),
    table.hline(stroke: 0.4pt + rule),
  )
}

#let titled(data) = {
  heading(level: 2, data.title)
  if data.note != none { block(sticky: true, below: 6pt, small(data.note)) }
  if data.terms.len() > 0 { block(sticky: true, above: 5pt, below: 6pt, glossary(data.terms)) }
  for part in data.grids {
    block(breakable: part.rows.map(row => row.lines).sum() > 12, ruled(part))
  }
}

#let figures(all) = grid(
  columns: (1fr,) * calc.min(all.len(), 5),
  gutter: 5pt,
  inset: 7pt,
  fill: pale,
  ..all.map(figure => [#text(13pt, ink, weight: "bold", figure.value) \ #small(figure.label)]),
)

#let pictures(row) = block(breakable: false, above: 13pt, grid(
  columns: (1fr,) * row.len(),
  column-gutter: 14pt,
  row-gutter: 5pt,
  ..row.map(chart => text(10pt, ink, weight: "bold", chart.title)),
  ..row.map(chart => if chart.svg == none { emph(chart.alt) } else {
    image(bytes(chart.svg), format: "svg", width: 100%, alt: chart.alt)
  }),
))

#let notice = if report.notice != "" { block(above: 8pt, text(10pt, amber, weight: "bold", report.notice)) }

#let masthead = {
  block(below: 8pt, text(grey)[#words.kind · #report.date])
  block(below: 10pt, text(if report.title.len() > 60 { 15pt } else { 21pt }, ink, weight: "bold", report.title))
  line(length: 100%, stroke: 1.2pt + ink)
  notice
}

// One page with as many rows of each table as fit. If none do, the page is shrunk.
#let one-page(body) = layout(room => {
  let page(rows) = block(width: room.width, body(rows))
  let rows = range(report.most_rows, 0, step: -1).find(rows => measure(page(rows)).height <= room.height)
  if rows != none { page(rows) } else {
    scale(calc.min(1, 0.99 * room.height / measure(page(1)).height) * 100%, reflow: true, page(1))
  }
})
