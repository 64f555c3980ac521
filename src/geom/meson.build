geom_deps = [base_dep]
geom_sources = files(
  'affine.c',
  'box.c',
  'cubic.c',
)
geom_dep = declare_dependency(
  link_with: static_library('geom', geom_sources, dependencies: geom_deps, implicit_include_directories: false),
  dependencies: geom_deps,
)
