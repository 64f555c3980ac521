render_deps = [doc_dep, cairo, libpng, pango, pixbuf, rsvg]
render_sources = files(
  'batch.c',
  'block-cache.c',
  'contours.c',
  'decode.c',
  'focus.c',
  'foreign.c',
  'grid.c',
  'image.c',
  'overlay-bins.c',
  'overlay.c',
  'paint-layers.c',
  'paint-leaves.c',
  'paint.c',
  'path.c',
  'stage.c',
  'text.c',
  'tiles.c',
  'viewport.c',
  'svg/attributes.c',
  'svg/path-data.c',
  'svg/syntax.c',
  'svg/writer.c',
)
render_dep = declare_dependency(
  link_with: static_library('render', render_sources, dependencies: render_deps, implicit_include_directories: false),
  dependencies: render_deps,
)
