<?xml version="1.0" encoding="UTF-8"?>
<fmiModelDescription fmiVersion="3.0" modelName="chain" instantiationToken="{chain}">
  <CoSimulation modelIdentifier="chain" fixedInternalStepSize="0.025"/>
  <TypeDefinitions><Float64Type name="Force" unit="mN"/></TypeDefinitions>
  <DefaultExperiment stepSize="1"/>
  <ModelVariables>
    <UInt64 name="order" valueReference="0" causality="structuralParameter" variability="fixed" start="3"/>
    <Float64 name="x" valueReference="1" causality="output" initial="exact" start="0 0 0">
      <Dimension valueReference="0"/>
      <Alias name="state"/>
    </Float64>
    <Float64 name="f" valueReference="2" causality="input" declaredType="Force" start="0"><Dimension start="2"/></Float64>
    <Float64 name="gains" valueReference="3" causality="parameter" variability="tunable" start="0 1 0 0">
      <Dimension start="2"/>
      <Dimension start="2"/>
    </Float64>
    <Int16 name="divisor" valueReference="4" causality="parameter" variability="fixed" start="1"/>
    <Float32 name="scale" valueReference="5" causality="parameter" variability="fixed" start="1"/>
    <Float64 name="end" valueReference="6" causality="parameter" variability="fixed" start="1e9"/>
    <String name="label" valueReference="7" causality="parameter" variability="fixed"><Start value="plain"/></String>
    <Binary name="blob" valueReference="8" causality="output" variability="discrete"/>
  </ModelVariables>
  <ModelStructure/>
</fmiModelDescription>
