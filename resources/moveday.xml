<?xml version="1.0" encoding="UTF-8"?>
<mime-info xmlns="http://www.freedesktop.org/standards/shared-mime-info">
  <mime-type type="application/x-moveday">
    <comment>Moveday project</comment>
    <sub-class-of type="text/plain"/>
    <icon name="moveday"/>
    <glob pattern="*.moveday"/>
  </mime-type>
</mime-info>
