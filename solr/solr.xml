<?xml version="1.0" encoding="UTF-8"?>
<solr>
  <!-- Read only when the launcher is given -DzkHost. -->
  <solrcloud>
    <str name="host">127.0.0.1</str>
    <int name="hostPort">${jetty.port}</int>
    <str name="hostContext">solr</str>
  </solrcloud>
  <metrics enabled="false"/>
</solr>
