// The validator's badge would send the document's URL to another site.
SwaggerUIBundle({ url: "openapi.json", dom_id: "#reference", validatorUrl: null });
