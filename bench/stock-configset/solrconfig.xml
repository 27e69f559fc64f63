<?xml version="1.0" encoding="UTF-8"?>
<config>
  <luceneMatchVersion>9.12</luceneMatchVersion>
  <schemaFactory class="ClassicIndexSchemaFactory"/>
  <searchComponent name="spellcheck" class="solr.SpellCheckComponent">
    <str name="queryAnalyzerFieldType">general</str>
    <lst name="spellchecker">
      <str name="name">default</str>
      <str name="field">all_txt</str>
      <str name="classname">solr.DirectSolrSpellChecker</str>
      <int name="minPrefix">0</int>
    </lst>
  </searchComponent>
  <requestHandler name="/select" class="solr.SearchHandler">
    <arr name="last-components"><str>spellcheck</str></arr>
  </requestHandler>
</config>
