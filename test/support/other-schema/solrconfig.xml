<?xml version="1.0" encoding="UTF-8"?>
<config>
  <luceneMatchVersion>9.12</luceneMatchVersion>
  <schemaFactory class="ClassicIndexSchemaFactory"/>
  <updateHandler class="solr.DirectUpdateHandler2"><updateLog/></updateHandler>
  <!-- Defaults of the kind that another front end leaves behind. -->
  <requestHandler name="/select" class="solr.SearchHandler">
    <lst name="defaults">
      <str name="defType">edismax</str>
      <str name="q.op">AND</str>
      <str name="qf">id</str>
      <str name="fl">id</str>
      <str name="facet">false</str>
      <str name="json.nl">map</str>
    </lst>
  </requestHandler>
</config>
