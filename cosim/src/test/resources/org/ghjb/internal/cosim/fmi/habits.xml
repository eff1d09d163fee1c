<?xml version="1.0" encoding="UTF-8"?>
<fmiModelDescription fmiVersion="2.0" modelName="habits" guid="HABITS" generationTool="Habits 1">
  <CoSimulation modelIdentifier="habits" canHandleVariableCommunicationStepSize="true"/>
  <TypeDefinitions>
    <SimpleType name="Difference"><Real unit="degC" relativeQuantity="true"/></SimpleType>
  </TypeDefinitions>
  <DefaultExperiment tolerance="1e-7"/>
  <ModelVariables>
    <ScalarVariable name="p" valueReference="0" causality="output" initial="exact"><Real unit="m" start="0"/></ScalarVariable>
    <ScalarVariable name="v" valueReference="1" causality="output" initial="exact"><Real unit="m/s" start="0"/></ScalarVariable>
    <ScalarVariable name="u" valueReference="2" causality="input" description="Thrust"><Real unit="N" start="0"/></ScalarVariable>
    <ScalarVariable name="mass" valueReference="3" causality="parameter" variability="tunable"><Real start="1"/></ScalarVariable>
    <ScalarVariable name="feed" valueReference="4" causality="parameter" variability="fixed"><Real start="0"/></ScalarVariable>
    <ScalarVariable name="rise" valueReference="5" causality="parameter" variability="fixed">
      <Real declaredType="Difference" start="0"/>
    </ScalarVariable>
    <ScalarVariable name="no" valueReference="1" causality="output" variability="discrete"><Boolean/></ScalarVariable>
    <ScalarVariable name="yes" valueReference="2" causality="output" variability="discrete"><Boolean/></ScalarVariable>
    <ScalarVariable name="floor" valueReference="0" causality="parameter" variability="fixed"><String start="ice"/></ScalarVariable>
  </ModelVariables>
  <ModelStructure/>
</fmiModelDescription>
