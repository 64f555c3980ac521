project(
  'batten',
  'c',
  version: '0.1.0',
  license: 'GPL-3.0-or-later',
  meson_version: '>= 1.0.0',
  default_options: ['c_std=gnu11', 'buildtype=debugoptimized', 'warning_level=2'],
)

app_id = 'app.batten.Batten'
cc = meson.get_compiler('c')
gnome = import('gnome')
i18n = import('i18n')

add_project_arguments(
  cc.get_supported_arguments(
    '-Wformat=2',
    '-Wmissing-prototypes',
    '-Wold-style-definition',
    '-Wpointer-arith',
    '-Wshadow',
    '-Wstrict-prototypes',
    '-Wundef',
    '-Wvla',
    '-Wwrite-strings',
    # Callbacks take what their type dictates.
    '-Wno-unused-parameter',
    # A piece keeps its kind's data in untyped room, as GLib's containers do.
    '-fno-strict-aliasing',
    '-fno-math-errno',
    # GCC would pack each BtVec argument through the stack, and stall on reading it back.
    '-fno-tree-slp-vectorize',
  ),
  '-D_GNU_SOURCE',
  '-DG_LOG_DOMAIN="Batten"',
  '-DGLIB_VERSION_MIN_REQUIRED=GLIB_VERSION_2_74',
  '-DGLIB_VERSION_MAX_ALLOWED=GLIB_VERSION_2_74',
  '-DGDK_VERSION_MIN_REQUIRED=GDK_VERSION_4_8',
  '-DGDK_VERSION_MAX_ALLOWED=GDK_VERSION_4_8',
  '-DADW_VERSION_MIN_REQUIRED=ADW_VERSION_1_2',
  '-DADW_VERSION_MAX_ALLOWED=ADW_VERSION_1_2',
  language: 'c',
)

if get_option('fuzz')
  add_project_arguments('-fsanitize=fuzzer-no-link', language: 'c')
  add_project_link_arguments('-fsanitize=fuzzer-no-link', language: 'c')
endif

glib = dependency('glib-2.0', version: '>= 2.74', include_type: 'system')
gio = dependency('gio-2.0', version: '>= 2.74', include_type: 'system')
gsl = dependency('gsl', include_type: 'system')
cairo = dependency('cairo-pdf', version: '>= 1.16', include_type: 'system')
freetype = dependency('freetype2', include_type: 'system')
pango = dependency('pangocairo', version: '>= 1.50', include_type: 'system')
fontconfig = dependency('fontconfig', include_type: 'system')
pixbuf = dependency('gdk-pixbuf-2.0', include_type: 'system')
rsvg = dependency('librsvg-2.0', version: '>= 2.52', include_type: 'system')
gmodule = dependency('gmodule-no-export-2.0', include_type: 'system')
# Only its headers: io/pdf/poppler.c loads it.
poppler = dependency('poppler-glib', include_type: 'system').partial_dependency(compile_args: true, includes: true)
jansson = dependency('jansson', version: '>= 2.14', include_type: 'system')
libpng = dependency('libpng', include_type: 'system')
libxml = dependency('libxml-2.0', include_type: 'system')
gtk = dependency('gtk4', version: '>= 4.8', include_type: 'system')
adwaita = dependency('libadwaita-1', version: '>= 1.2', include_type: 'system')

subdir('po')
subdir('data')
subdir('ui')
subdir('src')
subdir('tests')
