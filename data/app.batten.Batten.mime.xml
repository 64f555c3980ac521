<?xml version="1.0" encoding="UTF-8"?>
<mime-info xmlns="http://www.freedesktop.org/standards/shared-mime-info">
  <mime-type type="application/x-batten">
    <comment>Batten drawing</comment>
    <comment xml:lang="de">Batten-Zeichnung</comment>
    <sub-class-of type="application/json"/>
    <icon name="app.batten.Batten"/>
    <glob pattern="*.batten"/>
    <magic>
      <match type="string" offset="0" value="{&quot;batten&quot;:"/>
    </magic>
  </mime-type>
</mime-info>
