doc_deps = [ops_dep]
doc_sources = files(
  'blend.c',
  'change.c',
  'colour.c',
  'document.c',
  'drawing.c',
  'edit.c',
  'number.c',
  'page.c',
  'selection.c',
  'shape.c',
  'style.c',
)
doc_dep = declare_dependency(
  link_with: static_library('doc', doc_sources, dependencies: doc_deps, implicit_include_directories: false),
  dependencies: doc_deps,
)
