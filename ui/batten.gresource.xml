<?xml version="1.0" encoding="UTF-8"?>
<gresources>
  <gresource prefix="/app/batten/Batten">
    <file preprocess="xml-stripblanks">blend.ui</file>
    <file preprocess="xml-stripblanks">export-dialog.ui</file>
    <file preprocess="xml-stripblanks">formula.ui</file>
    <file preprocess="xml-stripblanks">import-dialog.ui</file>
    <file preprocess="xml-stripblanks">inspector.ui</file>
    <file preprocess="xml-stripblanks">panel.ui</file>
    <file preprocess="xml-stripblanks">refit.ui</file>
    <file preprocess="xml-stripblanks">search.ui</file>
    <file preprocess="xml-stripblanks">trace.ui</file>
    <file preprocess="xml-stripblanks">window.ui</file>
    <file>style.css</file>
    <file>examples/swallow.batten</file>
    <file>examples/vase.batten</file>
    <file>examples/lettering.batten</file>
    <file>examples/bracket.batten</file>
    <file>examples/logo.batten</file>
    <file>examples/tension.batten</file>
    <file>examples/sato-1.batten</file>
    <file>examples/sato-3.batten</file>
    <file>examples/kamada.batten</file>
  </gresource>
  <gresource prefix="/app/batten/Batten/icons/scalable/actions">
    <file alias="tool-ellipse-symbolic.svg">icons/tool-ellipse-symbolic.svg</file>
    <file alias="tool-polygon-symbolic.svg">icons/tool-polygon-symbolic.svg</file>
    <file alias="tool-rectangle-symbolic.svg">icons/tool-rectangle-symbolic.svg</file>
    <file alias="tool-star-symbolic.svg">icons/tool-star-symbolic.svg</file>
    <file alias="tool-builder-symbolic.svg">icons/tool-builder-symbolic.svg</file>
    <file alias="tool-edit-symbolic.svg">icons/tool-edit-symbolic.svg</file>
    <file alias="tool-eyedropper-symbolic.svg">icons/tool-eyedropper-symbolic.svg</file>
    <file alias="tool-knife-symbolic.svg">icons/tool-knife-symbolic.svg</file>
    <file alias="tool-gradient-symbolic.svg">icons/tool-gradient-symbolic.svg</file>
    <file alias="tool-pen-symbolic.svg">icons/tool-pen-symbolic.svg</file>
    <file alias="tool-pencil-symbolic.svg">icons/tool-pencil-symbolic.svg</file>
    <file alias="tool-select-symbolic.svg">icons/tool-select-symbolic.svg</file>
    <file alias="tool-text-symbolic.svg">icons/tool-text-symbolic.svg</file>
    <file alias="tool-warp-symbolic.svg">icons/tool-warp-symbolic.svg</file>
  </gresource>
  <gresource prefix="/app/batten/Batten/icons/scalable/apps">
    <file>app.batten.Batten.svg</file>
  </gresource>
</gresources>
