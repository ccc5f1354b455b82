<script lang="ts">
import { summary } from "./summary";

export default { setup: () => ({ text: summary() }) };
</script>

<template>
  <output>{{ text }}</output>
</template>
