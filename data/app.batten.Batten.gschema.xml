<?xml version="1.0" encoding="UTF-8"?>
<schemalist>
  <schema id="app.batten.Batten" path="/app/batten/Batten/">
    <key name="window-size" type="(ii)">
      <default>(1200, 760)</default>
      <summary>Size of the window</summary>
    </key>
    <key name="maximized" type="b">
      <default>false</default>
      <summary>Whether the window is maximized</summary>
    </key>
    <key name="show-inspector" type="b">
      <default>true</default>
      <summary>Whether the inspector is shown</summary>
    </key>
    <key name="recent-files" type="as">
      <default>[]</default>
      <summary>URIs of recent files, the latest first</summary>
    </key>
    <key name="snap" type="b">
      <default>true</default>
      <summary>Whether dragging snaps</summary>
    </key>
    <key name="keep-proportions" type="b">
      <default>false</default>
      <summary>Whether a typed width changes the height too</summary>
    </key>
    <key name="scale-effects" type="b">
      <default>false</default>
      <summary>Whether scaling a shape scales its stroke, corner radii and offset too</summary>
    </key>
    <key name="show-rulers" type="b">
      <default>true</default>
      <summary>Whether the rulers are shown</summary>
    </key>
    <key name="show-grid" type="b">
      <default>false</default>
      <summary>Whether the grid is shown and snapped to</summary>
    </key>
    <key name="show-guides" type="b">
      <default>true</default>
      <summary>Whether guides are shown and snapped to</summary>
    </key>
    <key name="show-comb" type="b">
      <default>false</default>
      <summary>Whether the curvature comb is shown</summary>
    </key>
    <key name="comb-scale" type="d">
      <range min="-2" max="2"/>
      <default>0</default>
      <summary>Scale of the comb, as a power of ten</summary>
    </key>
    <key name="smoothing" type="d">
      <range min="0.5" max="20"/>
      <default>3</default>
      <summary>Tolerance of the pencil, in pixels</summary>
    </key>
    <key name="sides" type="d">
      <range min="3" max="200"/>
      <default>5</default>
      <summary>Sides of a new polygon or star</summary>
    </key>
  </schema>
</schemalist>
