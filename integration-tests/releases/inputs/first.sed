# Takes the schemas back to their first state, so that the second changelog has renames and nested changes.
s/title: \(.*\), was: "heading")/heading: \1)/
s/Book.pick(title,/Book.pick(heading,/
s/widthMm: .*/breadthMm: int/
s/sleeve: .*/spineMm: int/
s/@table("shelving", was: "racks")/@table("racks")/
