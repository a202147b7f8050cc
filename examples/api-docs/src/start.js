SwaggerUIBundle({
  url: "openapi.json",
  dom_id: "#reference",
  // The validator's badge would send the document's URL to another site.
  validatorUrl: null,
  // With a schema for each type in each format, the list is long.
  defaultModelsExpandDepth: 0,
});
