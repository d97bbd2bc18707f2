<?xml version="1.0" encoding="UTF-8"?>
<mime-info xmlns="http://www.freedesktop.org/standards/shared-mime-info">
  <mime-type type="application/x-railplanner">
    <comment>RailPlanner project</comment>
    <icon name="railplanner"/>
    <glob pattern="*.rail"/>
  </mime-type>
</mime-info>
