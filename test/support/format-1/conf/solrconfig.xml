<?xml version="1.0" encoding="UTF-8"?>
<config>
  <luceneMatchVersion>9.12</luceneMatchVersion>
  <schemaFactory class="ClassicIndexSchemaFactory"/>

  <indexConfig>
    <!-- Lets a load's last commit purge every replaced record, which would otherwise skew scores. -->
    <mergePolicyFactory class="org.apache.solr.index.TieredMergePolicyFactory">
      <double name="forceMergeDeletesPctAllowed">0</double>
    </mergePolicyFactory>
  </indexConfig>

  <updateHandler class="solr.DirectUpdateHandler2">
    <updateLog/>
    <!-- Keeps the update log short. The loader decides when records become visible. -->
    <autoCommit>
      <maxTime>30000</maxTime>
      <openSearcher>false</openSearcher>
    </autoCommit>
  </updateHandler>

  <query>
    <filterCache size="512" autowarmCount="32"/>
    <queryResultCache size="512" autowarmCount="0"/>
    <documentCache size="1024"/>
    <queryResultWindowSize>20</queryResultWindowSize>
  </query>

  <requestDispatcher>
    <httpCaching never304="true"/>
  </requestDispatcher>

  <requestHandler name="/select" class="solr.SearchHandler"/>
</config>
