<?xml version="1.0" encoding="UTF-8"?>
<assembly xmlns="http://maven.apache.org/ASSEMBLY/2.2.0" xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance"
          xsi:schemaLocation="http://maven.apache.org/ASSEMBLY/2.2.0 https://maven.apache.org/xsd/assembly-2.2.0.xsd">
  <id>distribution</id>
  <!-- The archives are named ghjb-VERSION and unpack into a folder of that name. -->
  <formats>
    <format>tar.gz</format>
    <format>zip</format>
  </formats>
  <componentDescriptors>
    <componentDescriptor>jars.xml</componentDescriptor>
  </componentDescriptors>
  <files>
    <file>
      <source>../ghjb</source>
      <fileMode>0755</fileMode>
    </file>
    <file>
      <source>src/assembly/THIRD-PARTY.md</source>
    </file>
  </files>
  <fileSets>
    <fileSet>
      <directory>..</directory>
      <outputDirectory>.</outputDirectory>
      <includes>
        <include>ghjb.cmd</include>
        <include>jvm.options</include>
        <include>README.md</include>
        <include>docs/**</include>
        <include>cosim-config/**</include>
      </includes>
    </fileSet>
  </fileSets>
</assembly>
