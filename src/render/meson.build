render_deps = [doc_dep, cairo]
render_sources = files(
  'batch.c',
  'overlay-bins.c',
  'overlay.c',
  'paint.c',
  'path.c',
  'stage.c',
  'tiles.c',
  'viewport.c',
)
render_dep = declare_dependency(
  link_with: static_library('render', render_sources, dependencies: render_deps, implicit_include_directories: false),
  dependencies: render_deps,
)
